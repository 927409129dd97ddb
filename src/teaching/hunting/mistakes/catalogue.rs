//! The catalogue. A row gives a mistake, its name, what goes wrong, and a program that shows it,
//! perhaps with some input after `<`. Brackets list the narrower mistakes that it includes.

use super::Part;

macro_rules! catalogue {
    ($(
        @$part:ident
        $($mistake:ident $([$($narrower:ident)*])? $name:literal $description:literal
            $witness:literal $(< $input:literal)?;)*
    )*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) enum Mistake {
            $($($mistake,)*)*
        }

        impl Mistake {
            pub(crate) const ALL: &[Mistake] = &[$($(Mistake::$mistake,)*)*];

            pub(crate) fn part(self) -> Part {
                match self {
                    $($(Mistake::$mistake => Part::$part,)*)*
                }
            }

            /// Grading results hold this name, so it never changes.
            pub(crate) fn name(self) -> &'static str {
                match self {
                    $($(Mistake::$mistake => $name,)*)*
                }
            }

            /// What goes wrong, as a clause.
            pub(crate) fn description(self) -> &'static str {
                match self {
                    $($(Mistake::$mistake => $description,)*)*
                }
            }

            /// The mistakes whose descriptions are true of this one too.
            pub(in crate::teaching::hunting) fn includes(self) -> &'static [Mistake] {
                match self {
                    $($(Mistake::$mistake => &[$($(Mistake::$narrower),*)?],)*)*
                }
            }

            pub(super) fn witness_text(self) -> (&'static str, &'static str) {
                match self {
                    $($(Mistake::$mistake => ($witness, concat!($($input)?)),)*)*
                }
            }
        }
    };
}

catalogue! {
    @Parser
    MinusGroupsRight "minus-groups-right" "`-` groups to the right"
        "int a; a = 1 - 1 - 1; write a;";
    SumsGroupRight [MinusGroupsRight] "sums-group-right" "`+` and `-` group to the right"
        "int a; a = 1 - 1 - 1; write a;";
    DivideGroupsRight "divide-groups-right" "`/` groups to the right"
        "int a; a = 2 / 2 / 2; write a;";
    ProductsGroupRight [DivideGroupsRight] "products-group-right" "`*` and `/` group to the right"
        "int a; a = 2 * 1 / 2; write a;";
    AllGroupRight [MinusGroupsRight SumsGroupRight DivideGroupsRight ProductsGroupRight]
        "all-group-right" "all operators group to the right"
        "int a; a = 1 - 1 - 1; write a;";
    TimesLevelWithPlus "times-level-with-plus" "`*` and `/` bind no more tightly than `+` and `-`"
        "int a; a = 1 + 1 * 0; write a;";
    AndLevelWithOr "and-level-with-or" "`and` binds no more tightly than `or`"
        "boolean a; a = true or true and false; write a;";
    OrAboveAnd "or-above-and" "`or` binds more tightly than `and`"
        "boolean a; a = false and true or true; write a;";
    EqualsLevelWithLess "equals-level-with-less" "`==` and `!=` bind as tightly as `<`"
        "boolean a; a = true == 0 < 1; write a;";
    ParenthesesIgnored "parentheses-ignored" "parentheses do not change the grouping"
        "int a; a = 1 - (1 - 1); write a;";

    @Dump
    DumpIsFlat "dump-is-flat" "children are not indented"
        "skip;";
    DumpIndentsByTwo "dump-indents-by-two" "each level is indented by two spaces"
        "skip;";
    DumpKeepsIndent "dump-keeps-indent" "the indent is not taken back after a node's children"
        "int a; a = 0; skip;";
    DumpChildrenFirst "dump-children-first" "a node is printed after its children"
        "skip;";
    DumpSwapsOperands "dump-swaps-operands" "the right operand is printed before the left"
        "int a; a = 0 + 1;";
    DumpSkipsElse "dump-skips-else" "the `else` block is left out"
        "if (true) { skip; } else { skip; }";
    DumpOmitsValues "dump-omits-values" "nodes are printed without their names and values"
        "int a;";

    @Identification
    UndeclaredUnreported "undeclared-unreported" "an undeclared name is not reported"
        "write a;";
    UndeclaredTwice "undeclared-reported-twice" "an undeclared name is reported twice, or at each use"
        "write a; write a;";
    UndeclaredNotEntered [UndeclaredTwice] "undeclared-not-entered"
        "an undeclared name does not enter the symbol table"
        "write a; write a;";
    ReadNameSkipped "read-name-skipped" "the name after `read` is not looked up"
        "read a;" < "0";
    WriteNameSkipped "write-name-skipped" "the name after `write` is not looked up"
        "write a;";
    TargetSkipped "assigned-name-skipped" "the name on the left of `=` is not looked up"
        "a = 0;";
    ConditionNamesSkipped "condition-names-skipped" "names in a condition are not looked up"
        "if (a < 0) { skip; }";
    ElseNamesSkipped "else-names-skipped" "names in an `else` block are not looked up"
        "if (true) { skip; } else { write a; }";
    LoopNamesSkipped "loop-names-skipped" "names in the body of a `while` are not looked up"
        "while (false) { write a; }";
    FirstDeclarationStands "first-declaration-stands"
        "the first of two declarations of a name stands"
        "boolean a; int a; a = 0;";
    RedeclaredMovesLast "redeclared-moves-last"
        "a name that is declared again moves to the end of the symbol table"
        "int a; int b; int a;";
    SymbolsSorted "symbols-sorted" "symbols are listed by name, and not in order of entry"
        "int b; int a;";

    @Typechecker
    EqualsAcceptsMixed "equals-accepts-mixed" "`==` accepts mixed types"
        "boolean a; a = 0 == true;";
    UnequalAcceptsMixed "unequal-accepts-mixed" "`!=` accepts mixed types"
        "boolean a; a = 0 != true;";
    EqualityAcceptsMixed [EqualsAcceptsMixed UnequalAcceptsMixed] "equality-accepts-mixed"
        "`==` accepts mixed types, and so does `!=`"
        "boolean a; a = 0 == true;";
    EqualityRefusesBools "equality-refuses-bools" "`==` and `!=` refuse two bools"
        "boolean a; a = true == true;";
    OrderAcceptsBools "order-accepts-bools" "`<`, `>`, `<=` and `>=` accept two bools"
        "boolean a; a = true < true;";
    ArithmeticAcceptsBools "arithmetic-accepts-bools" "`+`, `-`, `*` and `/` accept two bools"
        "int a; a = true + true;";
    LogicAcceptsInts "logic-accepts-ints" "`and` and `or` accept two ints"
        "boolean a; a = 0 and 0;";
    LeftOperandUnchecked "left-operand-unchecked" "the type of a left operand goes unchecked"
        "int a; a = true + 0;";
    RightOperandUnchecked "right-operand-unchecked" "the type of a right operand goes unchecked"
        "int a; a = 0 + true;";
    OrderGivesInt "order-gives-int" "`<`, `>`, `<=` and `>=` give an int"
        "boolean a; a = 0 < 0;";
    IntAcceptsBool "int-accepts-bool" "a bool may be assigned to an int"
        "int a; a = true;";
    BoolAcceptsInt "bool-accepts-int" "an int may be assigned to a boolean"
        "boolean a; a = 0;";
    AssignmentUnchecked [IntAcceptsBool BoolAcceptsInt] "assignment-unchecked"
        "the type of an assigned value goes unchecked"
        "int a; a = true;";
    IfConditionUnchecked "if-condition-unchecked" "the `if` condition goes unchecked"
        "if (0) { skip; }";
    WhileConditionUnchecked "while-condition-unchecked" "the `while` condition goes unchecked"
        "while (0) { skip; }";
    ElseUnchecked "else-unchecked" "the `else` block goes unchecked"
        "int a; if (true) { skip; } else { a = true; }";
    LoopBodyUnchecked "loop-body-unchecked" "the body of a `while` goes unchecked"
        "int a; while (false) { a = true; }";
    StopsAtFirstError "stops-at-first-error" "only the first type error is reported"
        "int a; a = true; a = true;";
    ErrorsCascade "errors-cascade" "an operator with a type error causes another in its parent"
        "int a; a = 0 + true;";
    EachOperandReported "each-operand-reported"
        "an operator with two wrong operands is reported twice"
        "int a; a = true + true;";
    ConditionReportedFirst "condition-reported-first"
        "a wrong condition is reported before the errors in its block"
        "int a; if (0) { a = true; }";
    TypeErrorWrongExit "type-error-wrong-exit" "a type error is reported, but the exit code is not 1"
        "int a; a = true;";

    @Interpreter
    AndIsEager "and-is-eager" "`and` does not short-circuit"
        "boolean a; a = false and 0 / 0 == 0; write a;";
    OrIsEager "or-is-eager" "`or` does not short-circuit"
        "boolean a; a = true or 0 / 0 == 0; write a;";
    LogicIsEager [AndIsEager OrIsEager] "logic-is-eager"
        "`and` does not short-circuit, and nor does `or`"
        "boolean a; a = false and 0 / 0 == 0; write a;";
    AtMostIsLess "le-acts-as-lt" "`<=` acts as `<`"
        "boolean a; a = 0 <= 0; write a;";
    AtLeastIsGreater "ge-acts-as-gt" "`>=` acts as `>`"
        "boolean a; a = 0 >= 0; write a;";
    LessIsAtMost "lt-acts-as-le" "`<` acts as `<=`"
        "boolean a; a = 0 < 0; write a;";
    GreaterIsAtLeast "gt-acts-as-ge" "`>` acts as `>=`"
        "boolean a; a = 0 > 0; write a;";
    UnequalIsEqual "ne-acts-as-eq" "`!=` acts as `==`"
        "boolean a; a = 0 != 0; write a;";
    EqualityByIdentity "equality-by-identity"
        "`==` compares boxed ints by identity, and so fails outside -128 to 127"
        "boolean a; a = 128 == 128; write a;";
    ComparesBySubtracting "compares-by-subtracting"
        "ints are compared by subtracting them, which can overflow"
        "boolean a; a = 0 - 2 < 2147483647; write a;";
    MinusSwapped "minus-swapped" "the operands of `-` are popped in the wrong order"
        "int a; a = 1 - 0; write a;";
    DivideSwapped "divide-swapped" "the operands of `/` are popped in the wrong order"
        "int a; a = 2 / 1; write a;";
    OrderSwapped "comparison-swapped" "the operands of a comparison are popped in the wrong order"
        "boolean a; a = 0 < 1; write a;";
    OperandsSwapped [MinusSwapped DivideSwapped OrderSwapped] "operands-swapped"
        "operands are popped in the wrong order"
        "int a; a = 1 - 0; write a;";
    DivisionRoundsDown "division-rounds-down" "division rounds down, and not toward zero"
        "int a; a = (0 - 1) / 2; write a;";
    DivisionRoundsToNearest "division-rounds-to-nearest" "division rounds to the nearest int"
        "int a; a = 2 / 3; write a;";
    DivisionByZeroGivesZero "division-by-zero-gives-zero" "division by zero gives 0"
        "int a; a = 0 / 0; write a;";
    DivisionOverflowFails "division-overflow-fails"
        "the smallest int divided by -1 is a run-time error"
        "int a; a = (2147483647 + 1) / (0 - 1); write a;";
    IntsDoNotWrap "ints-do-not-wrap" "ints do not wrap at 32 bits"
        "int a; a = 2147483647 + 1; write a;";
    IntsHave64Bits [IntsDoNotWrap] "ints-have-64-bits" "ints do not wrap at 32 bits, but at 64"
        "int a; a = 2147483647 + 1; write a;";
    IntsSaturate "ints-saturate" "ints stop at the ends of their range, and do not wrap"
        "int a; a = 2147483647 + 1; write a;";
    WhileRunsOnce "while-runs-once" "`while` runs its body at most once"
        "int a; while (a < 2) { a = a + 1; } write a;";
    WhileTestsLast "while-tests-last" "`while` runs its body once before it tests the condition"
        "int a; while (false) { write a; }";
    ElseIgnored "else-ignored" "`else` is ignored"
        "int a; if (false) { skip; } else { write a; }";
    ElseAlwaysRuns "else-always-runs" "the `else` block runs even when the condition is true"
        "int a; if (true) { skip; } else { write a; }";
    BlockRunsFirstOnly "block-runs-first-only" "only the first statement of a block runs"
        "int a; if (true) { write a; write a; }";
    SkipEndsBlock "skip-ends-block" "`skip` leaves out the rest of its block"
        "int a; if (true) { skip; write a; }";
    BoolsStartTrue "bools-start-true" "a boolean starts as true"
        "boolean a; write a;";
    BoolsPrintAsDigits "bools-print-as-digits" "booleans are written as 1 and 0"
        "boolean a; write a;";
    BoolsPrintCapitalised "bools-print-capitalised" "booleans are written as `True` and `False`"
        "boolean a; write a;";
    WriteOmitsNewline "write-omits-newline" "`write` does not end its line"
        "int a; write a; write a;";
    ReadDropsSign "read-drops-sign" "`read` drops the minus sign of a number"
        "int a; read a; write a;" < "-1";
    ReadTakesLine "read-takes-line" "`read` takes a whole line, and not one word"
        "int a; read a; read a; write a;" < "0 1";
    ReadMindsCase "read-minds-case" "`read` takes `true` and `false` only in lower case"
        "boolean a; read a; write a;" < "TRUE";
    EndOfInputIgnored "end-of-input-ignored" "`read` gives 0 or false at the end of the input"
        "int a; read a; write a;";
    BadInputIgnored "bad-input-ignored" "`read` gives 0 or false for a word that does not fit"
        "int a; read a; write a;" < "true";
    OutputLostOnError "output-lost-on-error" "a run-time error loses what was written before it"
        "int a; write a; a = 0 / 0;";
    ReadPrompts "read-prompts" "`read` prints a prompt on standard output"
        "int a; read a; write a;" < "0";
    RunErrorWrongExit "run-error-wrong-exit" "a run-time error is reported, but the exit code is not 3"
        "int a; a = 0 / 0;";
}
