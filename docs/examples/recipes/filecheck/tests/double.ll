; CHECK-LABEL: @double
; CHECK: [[RESULT:%.*]] = shl i32 %n, 1
; CHECK-NEXT: ret i32 [[RESULT]]
define i32 @double(i32 %n) {
  %twice = mul i32 %n, 2
  ret i32 %twice
}
