//! Flow graphs. The program's graph is that of `main`, and each method has its own.

use passlab::analysis::flow::{BuildFlowGraphs, FlowBuilder};
use passlab::prelude::*;

use super::nodes::*;

pub(super) fn rules() -> Extensions {
    Extensions::new().with(BuildFlowGraphs, |builder, node| builder.visit_own(node))
}

impl MiniJavaVisitor for FlowBuilder<'_> {
    fn visit_main_class(&mut self, node: MainClass<'_>) {
        self.statement(node.body());
    }

    fn visit_class_declaration(&mut self, _: ClassDeclaration<'_>) {}

    fn visit_new_object(&mut self, node: NewObject<'_>) {
        self.show_as(*node, "new {name}()");
        self.straight_line(*node, |_| {});
    }

    fn visit_new_array(&mut self, node: NewArray<'_>) {
        self.show_as(*node, "new {name}[{}]");
        self.straight_line(*node, |this| this.operands([node.length()]));
    }

    fn visit_array_length(&mut self, node: ArrayLength<'_>) {
        self.show_as(*node, "{}.length");
        self.straight_line(*node, |this| this.operands([node.array()]));
    }
}
