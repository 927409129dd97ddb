  ;; Decoding. As for the interpreter, input is UTF-16 after a byte-order mark. Otherwise each line
  ;; is UTF-8 if it can be, and else Windows-1252.

  ;; The characters that Windows-1252 has for the bytes 128 to 159.
  (data (i32.const 512)
    "\ac\20\81\00\1a\20\92\01\1e\20\26\20\20\20\21\20\c6\02\30\20\60\01\39\20\52\01\8d\00\7d\01\8f\00"
    "\90\00\18\20\19\20\1c\20\1d\20\22\20\13\20\14\20\dc\02\22\21\61\01\3a\20\53\01\9d\00\7e\01\78\01")

  ;; -1 until the first bytes are seen. Then 0, or the byte-order mark of UTF-16.
  (global $rt.mark (mut i32) (i32.const -1))
  ;; The current line is stored at $rt.free.
  (global $rt.line_at (mut i32) (i32.const 0))
  (global $rt.line_end (mut i32) (i32.const 0))
  (global $rt.is_utf8 (mut i32) (i32.const 0))
  (global $rt.input_at (mut i32) (i32.const 32768))
  (global $rt.input_end (mut i32) (i32.const 32768))
  (global $rt.has_ended (mut i32) (i32.const 0))

  ;; The next character, or -1 at the end.
  (func $rt.character (result i32)
    (local $byte i32)
    (if (i32.lt_s (global.get $rt.mark) (i32.const 0)) (then (call $rt.take_mark)))
    (if (global.get $rt.mark) (then (return (call $rt.utf16))))
    (if (i32.eq (global.get $rt.line_at) (global.get $rt.line_end))
      (then
        (if (i32.eqz (call $rt.has (i32.const 1))) (then (return (i32.const -1))))
        (call $rt.take_line)))
    (if (global.get $rt.is_utf8) (then (return (call $rt.utf8))))
    (local.set $byte (call $rt.byte_of_line))
    (if (result i32) (call $rt.is_between (local.get $byte) (i32.const 128) (i32.const 159))
      (then (i32.load16_u offset=256 (i32.shl (local.get $byte) (i32.const 1))))
      (else (local.get $byte))))

  (func $rt.take_mark
    (local $start i32)
    (global.set $rt.mark (i32.const 0))
    (if (i32.eqz (call $rt.has (i32.const 1))) (then (return)))
    (if (i32.lt_u (i32.load8_u (global.get $rt.input_at)) (i32.const 0xef)) (then (return)))
    ;; If the input ends sooner, zeros stand for the rest.
    (drop (call $rt.has (i32.const 3)))
    (local.set $start (i32.load16_u (i32.const 32768)))
    (if (i32.eq (i32.and (i32.load (i32.const 32768)) (i32.const 0xffffff)) (i32.const 0xbfbbef))
      (then (global.set $rt.input_at (i32.const 32771))))
    (if (i32.or (i32.eq (local.get $start) (i32.const 0xfeff)) (i32.eq (local.get $start) (i32.const 0xfffe)))
      (then
        (global.set $rt.mark (local.get $start))
        (global.set $rt.input_at (i32.const 32770)))))

  ;; Copies a line, with a line end even if it has none, and sees whether it is UTF-8.
  (func $rt.take_line
    (local $byte i32) (local $end i32)
    (local.set $end (global.get $rt.free))
    (loop $next
      (local.set $byte (if (result i32) (call $rt.has (i32.const 1)) (then (call $rt.byte)) (else (i32.const 10))))
      (if (i32.eqz (i32.and (local.get $end) (i32.const 0xffff))) (then (call $rt.make_room (local.get $end))))
      (i32.store8 (local.get $end) (local.get $byte))
      (local.set $end (i32.add (local.get $end) (i32.const 1)))
      (br_if $next (i32.and (i32.ne (local.get $byte) (i32.const 10)) (i32.ne (local.get $byte) (i32.const 13)))))
    (global.set $rt.line_end (local.get $end))
    (global.set $rt.line_at (global.get $rt.free))
    (loop $check
      (global.set $rt.is_utf8 (i32.ge_s (call $rt.utf8) (i32.const 0)))
      (br_if $check (i32.and (global.get $rt.is_utf8) (i32.lt_u (global.get $rt.line_at) (local.get $end)))))
    (global.set $rt.line_at (global.get $rt.free)))

  ;; Grows the memory, if it does not have the page that starts at an address.
  (func $rt.make_room (param $at i32)
    (if (i32.lt_u (i32.shr_u (local.get $at) (i32.const 16)) (memory.size)) (then (return)))
    (if (i32.le_u (i32.sub (local.get $at) (global.get $rt.free)) (i32.const 0x10000000))
      (then (if (i32.ge_s (memory.grow (i32.const 16)) (i32.const 0)) (then (return)))))
    (call $rt.begin_read_error (i32.const 384))
    (call $rt.end_error (i32.const 3)))

  (func $rt.byte_of_line (result i32)
    (i32.load8_u (global.get $rt.line_at))
    (global.set $rt.line_at (i32.add (global.get $rt.line_at) (i32.const 1))))

  ;; The next character of the line, or -1 if its bytes are not UTF-8.
  (func $rt.utf8 (result i32)
    (local $c i32) (local $byte i32) (local $more i32) (local $taken i32)
    (if (i32.lt_u (local.tee $c (call $rt.byte_of_line)) (i32.const 128)) (then (return (local.get $c))))
    (if (i32.eqz (call $rt.is_between (local.get $c) (i32.const 0xc2) (i32.const 0xf4))) (then (return (i32.const -1))))
    ;; The first byte has a leading 1 for itself, and one for each that follows.
    (local.set $more (i32.sub (i32.clz (i32.xor (local.get $c) (i32.const 0xff))) (i32.const 25)))
    (local.set $c (i32.and (local.get $c) (i32.shr_u (i32.const 0x3f) (local.get $more))))
    (loop $next
      (local.set $byte (i32.xor (call $rt.byte_of_line) (i32.const 0x80)))
      (if (i32.gt_u (local.get $byte) (i32.const 0x3f)) (then (return (i32.const -1))))
      (local.set $c (i32.or (i32.shl (local.get $c) (i32.const 6)) (local.get $byte)))
      (br_if $next (i32.lt_u (local.tee $taken (i32.add (local.get $taken) (i32.const 1))) (local.get $more))))
    (select (i32.const -1) (local.get $c)
      (i32.or
        (i32.ne (call $rt.continuations (local.get $c)) (local.get $more))
        (i32.or
          (i32.gt_u (local.get $c) (i32.const 0x10ffff))
          (call $rt.is_between (local.get $c) (i32.const 0xd800) (i32.const 0xdfff))))))

  ;; How many bytes follow the first, when a character is in UTF-8.
  (func $rt.continuations (param $c i32) (result i32)
    (i32.ge_u (local.get $c) (i32.const 0x80))
    (i32.add (i32.ge_u (local.get $c) (i32.const 0x800)))
    (i32.add (i32.ge_u (local.get $c) (i32.const 0x10000))))

  ;; A character is one unit, or a pair of surrogates. An incomplete one becomes U+FFFD.
  (func $rt.utf16 (result i32)
    (local $first i32) (local $second i32)
    (if (i32.eqz (call $rt.has (i32.const 1))) (then (return (i32.const -1))))
    (local.set $first (call $rt.next_unit))
    (call $rt.skip_unit)
    (if (i32.eqz (call $rt.is_between (local.get $first) (i32.const 0xd800) (i32.const 0xdfff)))
      (then (return (local.get $first))))
    (if (i32.ge_u (local.get $first) (i32.const 0xdc00)) (then (return (i32.const 0xfffd))))
    (local.set $second (i32.sub (call $rt.next_unit) (i32.const 0xdc00)))
    (if (i32.eqz (call $rt.has (i32.const 2))) (then (call $rt.skip_unit)))
    (if (i32.gt_u (local.get $second) (i32.const 0x3ff)) (then (return (i32.const 0xfffd))))
    (call $rt.skip_unit)
    (i32.add (i32.shl (i32.sub (local.get $first) (i32.const 0xd7c0)) (i32.const 10)) (local.get $second)))

  (func $rt.next_unit (result i32)
    (if (i32.eqz (call $rt.has (i32.const 2))) (then (return (i32.const 0xfffd))))
    (if (result i32) (i32.eq (global.get $rt.mark) (i32.const 0xfeff))
      (then (i32.load16_u (global.get $rt.input_at)))
      (else
        (i32.or
          (i32.shl (i32.load8_u (global.get $rt.input_at)) (i32.const 8))
          (i32.load8_u offset=1 (global.get $rt.input_at))))))

  (func $rt.skip_unit
    (if (call $rt.has (i32.const 1)) (then (drop (call $rt.byte))))
    (if (call $rt.has (i32.const 1)) (then (drop (call $rt.byte)))))

  ;; The input buffer.

  (func $rt.byte (result i32)
    (i32.load8_u (global.get $rt.input_at))
    (global.set $rt.input_at (i32.add (global.get $rt.input_at) (i32.const 1))))

  ;; Whether this many bytes of input, at most 3, are left. It waits for them if it must.
  (func $rt.has (param $count i32) (result i32)
    (local $left i32)
    (loop $more
      (local.set $left (i32.sub (global.get $rt.input_end) (global.get $rt.input_at)))
      (if (i32.ge_u (local.get $left) (local.get $count)) (then (return (i32.const 1))))
      (if (global.get $rt.has_ended) (then (return (i32.const 0))))
      (i32.store16 (i32.const 32768) (i32.load16_u (global.get $rt.input_at)))
      (global.set $rt.input_at (i32.const 32768))
      (global.set $rt.input_end (i32.add (i32.const 32768) (local.get $left)))
      (call $rt.fill)
      (br $more))
    unreachable)

  (func $rt.fill
    (local $error i32)
    (call $rt.prompt)
    (loop $again
      (i32.store (i32.const 0) (global.get $rt.input_end))
      (i32.store (i32.const 4) (i32.const 16384))
      (local.set $error (call $wasi.fd_read (i32.const 0) (i32.const 0) (i32.const 1) (i32.const 8)))
      (br_if $again (call $rt.is_passing (local.get $error))))
    (if (local.get $error)
      (then
        (call $rt.begin_read_error (i32.const 336))
        (call $rt.end_error (i32.const 3))))
    (global.set $rt.has_ended (i32.eqz (i32.load (i32.const 8))))
    (global.set $rt.input_end (i32.add (global.get $rt.input_end) (i32.load (i32.const 8)))))
