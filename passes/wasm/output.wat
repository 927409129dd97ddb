  ;; Starting, printing and failing.
  ;;
  ;; The first page of memory:
  ;;       0  arguments for WASI          1024  the word that was last read
  ;;      32  the digits of a number      2048  output that is waiting
  ;;      64  texts, each ending in 0    32768  input that is waiting

  (data (i32.const 64) "true\00")
  (data (i32.const 72) "false\00")
  (data (i32.const 80) ": error[E0301]: division by zero\00")
  (data (i32.const 128) "error: cannot write the output\00")

  (global $rt.stream (mut i32) (i32.const 1))
  (global $rt.output_end (mut i32) (i32.const 2048))
  (global $rt.is_watched (mut i32) (i32.const 0))

  (func $rt.start (export "_start")
    (global.set $rt.is_watched (call $rt.is_terminal (i32.const 1)))
    (call $main)
    (call $rt.flush))

  (func $rt.divide (param $left i32) (param $right i32) (param $line i32) (param $column i32) (result i32)
    (if (i32.eqz (local.get $right))
      (then
        (call $rt.begin_error (local.get $line) (local.get $column))
        (call $rt.put_text (i32.const 80))
        (call $rt.end_error (i32.const 3))))
    (if (result i32) (i32.eq (local.get $right) (i32.const -1))
      (then (i32.sub (i32.const 0) (local.get $left)))
      (else (i32.div_s (local.get $left) (local.get $right)))))

  (func $rt.write_int (param $value i32)
    (if (i32.lt_s (local.get $value) (i32.const 0))
      (then
        (call $rt.put (i32.const 45)) ;; -
        (local.set $value (i32.sub (i32.const 0) (local.get $value)))))
    (call $rt.put_digits (local.get $value))
    (call $rt.end_line))

  (func $rt.write_bool (param $value i32)
    (call $rt.put_text (select (i32.const 64) (i32.const 72) (local.get $value)))
    (call $rt.end_line))

  ;; Someone at a terminal needs each line at once.
  (func $rt.end_line
    (call $rt.put (i32.const 10))
    (if (global.get $rt.is_watched) (then (call $rt.flush))))

  ;; Errors go to standard error, after all the output so far.

  (func $rt.fail (param $message i32) (param $length i32)
    (call $rt.switch_to (i32.const 2))
    (call $rt.put_bytes (local.get $message) (i32.sub (local.get $length) (i32.const 1)))
    (call $rt.end_error (i32.const 3)))

  (func $rt.begin_error (param $line i32) (param $column i32)
    (call $rt.switch_to (i32.const 2))
    (call $rt.put_file_name)
    (call $rt.put (i32.const 58)) ;; :
    (call $rt.put_digits (local.get $line))
    (call $rt.put (i32.const 58))
    (call $rt.put_digits (local.get $column)))

  (func $rt.end_error (param $code i32)
    (call $rt.put (i32.const 10))
    (call $rt.flush)
    (call $wasi.proc_exit (local.get $code))
    unreachable)

  (func $rt.switch_to (param $stream i32)
    (call $rt.flush)
    (global.set $rt.stream (local.get $stream)))

  ;; The output buffer.

  ;; The number is unsigned, so that the smallest int can be negated.
  (func $rt.put_digits (param $number i32)
    (local $at i32)
    (local.set $at (i32.const 48))
    (loop $next
      (local.set $at (i32.sub (local.get $at) (i32.const 1)))
      (i32.store8 (local.get $at) (i32.add (i32.const 48) (i32.rem_u (local.get $number) (i32.const 10))))
      (br_if $next (local.tee $number (i32.div_u (local.get $number) (i32.const 10)))))
    (call $rt.put_text (local.get $at)))

  (func $rt.put_text (param $at i32)
    (loop $next
      (call $rt.put (i32.load8_u (local.get $at)))
      (br_if $next (i32.load8_u (local.tee $at (i32.add (local.get $at) (i32.const 1)))))))

  (func $rt.put_bytes (param $at i32) (param $length i32)
    (loop $next
      (if (local.get $length)
        (then
          (call $rt.put (i32.load8_u (local.get $at)))
          (local.set $at (i32.add (local.get $at) (i32.const 1)))
          (local.set $length (i32.sub (local.get $length) (i32.const 1)))
          (br $next)))))

  (func $rt.put (param $byte i32)
    (if (i32.eq (global.get $rt.output_end) (i32.const 32768)) (then (call $rt.flush)))
    (i32.store8 (global.get $rt.output_end) (local.get $byte))
    (global.set $rt.output_end (i32.add (global.get $rt.output_end) (i32.const 1))))

  ;; A write may take only some of the bytes.
  (func $rt.flush
    (local $at i32) (local $end i32) (local $error i32)
    (local.set $at (i32.const 2048))
    (local.set $end (global.get $rt.output_end))
    (global.set $rt.output_end (i32.const 2048))
    (loop $more
      (if (i32.eq (local.get $at) (local.get $end)) (then (return)))
      (i32.store (i32.const 0) (local.get $at))
      (i32.store (i32.const 4) (i32.sub (local.get $end) (local.get $at)))
      (local.set $error (call $wasi.fd_write (global.get $rt.stream) (i32.const 0) (i32.const 1) (i32.const 8)))
      (br_if $more (call $rt.is_passing (local.get $error)))
      (if (i32.eqz (local.get $error))
        (then
          (local.set $at (i32.add (local.get $at) (i32.load (i32.const 8))))
          (br $more))))
    (if (i32.eq (global.get $rt.stream) (i32.const 2)) (then (return)))
    ;; The reader has closed the pipe.
    (if (i32.eq (local.get $error) (i32.const 64)) (then (call $wasi.proc_exit (i32.const 0))))
    (call $rt.switch_to (i32.const 2))
    (call $rt.put_text (i32.const 128))
    (call $rt.end_error (i32.const 2)))

  ;; Whether an error says only "try again" or "interrupted".
  (func $rt.is_passing (param $error i32) (result i32)
    (i32.or (i32.eq (local.get $error) (i32.const 6)) (i32.eq (local.get $error) (i32.const 27))))

  ;; A terminal is a character device with no right to seek or tell.
  (func $rt.is_terminal (param $stream i32) (result i32)
    (if (call $wasi.fd_fdstat_get (local.get $stream) (i32.const 0)) (then (return (i32.const 0))))
    (i32.and
      (i32.eq (i32.load8_u (i32.const 0)) (i32.const 2))
      (i32.eqz (i32.and (i32.load (i32.const 8)) (i32.const 0x24)))))
