  ;; Reading: the words of the input, as ints and booleans.

  (data (i32.const 160) ": error[E0303]: end of input: nothing is left to read into `\00")
  (data (i32.const 224) ": error[E0303]: expected \00")
  (data (i32.const 256) " in the input, found `\00")
  (data (i32.const 288) "an int\00")
  (data (i32.const 304) "a boolean\00")
  (data (i32.const 320) ")? \00")
  (data (i32.const 336) ": error[E0303]: cannot read the input\00")
  (data (i32.const 384) ": error[E0309]: the line of input would be over the limit of 256 MiB for one value\00")

  ;; The current `read`.
  (global $rt.line (mut i32) (i32.const 0))
  (global $rt.column (mut i32) (i32.const 0))
  (global $rt.name (mut i32) (i32.const 0))
  (global $rt.name_length (mut i32) (i32.const 0))
  (global $rt.wanted (mut i32) (i32.const 0))

  (func $rt.read_int (param $line i32) (param $column i32) (param $name i32) (param $length i32) (result i32)
    (local $value i64)
    (call $rt.begin_read (local.get $line) (local.get $column) (local.get $name) (local.get $length) (i32.const 288))
    (local.set $value (call $rt.word))
    (if (i64.ne (local.get $value) (i64.extend_i32_s (i32.wrap_i64 (local.get $value))))
      (then (call $rt.refuse_word)))
    (i32.wrap_i64 (local.get $value)))

  ;; Setting bit 5 of a letter makes it lower case.
  (func $rt.read_bool (param $line i32) (param $column i32) (param $name i32) (param $length i32) (result i32)
    (local $start i32)
    (call $rt.begin_read (local.get $line) (local.get $column) (local.get $name) (local.get $length) (i32.const 304))
    (drop (call $rt.word))
    (local.set $start (i32.or (i32.load (i32.const 1024)) (i32.const 0x20202020)))
    (if (i32.eq (global.get $rt.word_end) (i32.const 1028))
      (then (if (i32.eq (local.get $start) (i32.load (i32.const 64))) (then (return (i32.const 1))))))
    (if (i32.and
          (i32.eq (global.get $rt.word_end) (i32.const 1029))
          (i32.eq (i32.or (i32.load8_u (i32.const 1028)) (i32.const 0x20)) (i32.const 101))) ;; e
      (then (if (i32.eq (local.get $start) (i32.load (i32.const 72))) (then (return (i32.const 0))))))
    (call $rt.refuse_word)
    unreachable)

  (func $rt.begin_read (param $line i32) (param $column i32) (param $name i32) (param $length i32) (param $wanted i32)
    (global.set $rt.line (local.get $line))
    (global.set $rt.column (local.get $column))
    (global.set $rt.name (local.get $name))
    (global.set $rt.name_length (local.get $length))
    (global.set $rt.wanted (local.get $wanted)))

  (func $rt.begin_read_error (param $text i32)
    (call $rt.begin_error (global.get $rt.line) (global.get $rt.column))
    (call $rt.put_text (local.get $text)))

  (func $rt.end_quoting (param $at i32) (param $length i32)
    (call $rt.put_bytes (local.get $at) (local.get $length))
    (call $rt.put (i32.const 96)) ;; `
    (call $rt.end_error (i32.const 3)))

  (func $rt.refuse_word
    (call $rt.begin_read_error (i32.const 224))
    (call $rt.put_text (global.get $rt.wanted))
    (call $rt.put_text (i32.const 256))
    (call $rt.end_quoting (i32.const 1024) (i32.sub (global.get $rt.word_end) (i32.const 1024))))

  ;; Before waiting for input, the output is sent, and a terminal gets a prompt.
  (func $rt.prompt
    (call $rt.switch_to (i32.const 2))
    (if (call $rt.is_terminal (i32.const 0))
      (then
        (call $rt.put_bytes (global.get $rt.name) (global.get $rt.name_length))
        (call $rt.put (i32.const 32))
        (call $rt.put (i32.const 40)) ;; (
        (call $rt.put_text (global.get $rt.wanted))
        (call $rt.put_text (i32.const 320))))
    (call $rt.switch_to (i32.const 1)))

  ;; Words.

  (global $rt.word_end (mut i32) (i32.const 1024))

  ;; Takes the next word, and keeps its first 100 characters. It gives the word's value as a number,
  ;; or else one that fits no int.
  (func $rt.word (result i64)
    (local $c i32) (local $count i32) (local $digits i32) (local $is_negative i32) (local $value i64)
    (loop $skip (br_if $skip (call $rt.is_space (local.tee $c (call $rt.character)))))
    (if (i32.lt_s (local.get $c) (i32.const 0))
      (then
        (call $rt.begin_read_error (i32.const 160))
        (call $rt.end_quoting (global.get $rt.name) (global.get $rt.name_length))))
    (global.set $rt.word_end (i32.const 1024))
    (local.set $is_negative (i32.eq (local.get $c) (i32.const 45))) ;; -
    (loop $next
      (if (i32.lt_u (local.get $count) (i32.const 100)) (then (call $rt.keep (local.get $c))))
      (if (i32.eq (local.get $count) (i32.const 100)) (then (call $rt.keep (i32.const 0x2026))))
      (block $taken
        (br_if $taken
          (i32.and
            (i32.eqz (local.get $count))
            (i32.or (local.get $is_negative) (i32.eq (local.get $c) (i32.const 43))))) ;; +
        (local.set $digits (i32.const 1))
        (local.set $value
          (select
            (i64.add
              (i64.mul (local.get $value) (i64.const 10))
              (i64.extend_i32_u (i32.sub (local.get $c) (i32.const 48))))
            (i64.const 0x100000000)
            (i32.and
              (call $rt.is_between (local.get $c) (i32.const 48) (i32.const 57))
              (i64.lt_u (local.get $value) (i64.const 0x100000000))))))
      (local.set $count (i32.add (local.get $count) (i32.const 1)))
      (local.set $c (call $rt.character))
      (br_if $next (i32.and (i32.ge_s (local.get $c) (i32.const 0)) (i32.eqz (call $rt.is_space (local.get $c))))))
    (if (i32.eqz (local.get $digits)) (then (return (i64.const 0x100000000))))
    (select (i64.sub (i64.const 0) (local.get $value)) (local.get $value) (local.get $is_negative)))

  ;; Adds a character to the word, as UTF-8. A control character is replaced.
  (func $rt.keep (param $c i32)
    (local $more i32)
    (if (i32.lt_u (local.get $c) (i32.const 32)) (then (local.set $c (i32.add (local.get $c) (i32.const 0x2400)))))
    (if (call $rt.is_between (local.get $c) (i32.const 127) (i32.const 159)) (then (local.set $c (i32.const 0xfffd))))
    (local.set $more (call $rt.continuations (local.get $c)))
    (call $rt.keep_byte
      (i32.or
        (select (i32.shr_u (i32.const 0xff80) (local.get $more)) (i32.const 0) (local.get $more))
        (i32.shr_u (local.get $c) (i32.mul (local.get $more) (i32.const 6)))))
    (loop $next
      (if (local.get $more)
        (then
          (local.set $more (i32.sub (local.get $more) (i32.const 1)))
          (call $rt.keep_byte
            (i32.or
              (i32.const 0x80)
              (i32.and (i32.shr_u (local.get $c) (i32.mul (local.get $more) (i32.const 6))) (i32.const 0x3f))))
          (br $next)))))

  (func $rt.keep_byte (param $byte i32)
    (i32.store8 (global.get $rt.word_end) (local.get $byte))
    (global.set $rt.word_end (i32.add (global.get $rt.word_end) (i32.const 1))))

  ;; Unicode's white space.
  (func $rt.is_space (param $c i32) (result i32)
    (if (i32.lt_s (local.get $c) (i32.const 0x85))
      (then (return (i32.or
        (i32.eq (local.get $c) (i32.const 32))
        (call $rt.is_between (local.get $c) (i32.const 9) (i32.const 13))))))
    (i32.eq (local.get $c) (i32.const 0x85))
    (i32.or (i32.eq (local.get $c) (i32.const 0xa0)))
    (i32.or (i32.eq (local.get $c) (i32.const 0x1680)))
    (i32.or (call $rt.is_between (local.get $c) (i32.const 0x2000) (i32.const 0x200a)))
    (i32.or (call $rt.is_between (local.get $c) (i32.const 0x2028) (i32.const 0x2029)))
    (i32.or (i32.eq (local.get $c) (i32.const 0x202f)))
    (i32.or (i32.eq (local.get $c) (i32.const 0x205f)))
    (i32.or (i32.eq (local.get $c) (i32.const 0x3000))))

  (func $rt.is_between (param $c i32) (param $low i32) (param $high i32) (result i32)
    (i32.le_u (i32.sub (local.get $c) (local.get $low)) (i32.sub (local.get $high) (local.get $low))))
