//! Traps in what a variable holds, or in a word that only looks like one.

use super::Inspector;
use crate::error::{Span, shorten};
use crate::lint::Language;
use crate::lint::knowledge::{Content, Known};
use crate::number::Binary;
use crate::store::Type;
use crate::syntax::{Id, Kind};
use crate::trap::Trap;
use crate::vm::warn::shape::not_a_number;

impl Inspector<'_, '_> {
    /// Remarks on a node, if it reads a variable that is not fit for arithmetic.
    pub(super) fn check_variable(&mut self, id: Id) {
        let passage = self.passage;
        if passage.spelling(id).is_some_and(is_zero_padded) {
            self.zero_padded(id, &passage.quote(id));
        }
        let Some(name) = passage.variable(id) else { return };
        let parent = passage.parent(id).map(|parent| passage.tree[parent].kind);
        if matches!(parent, Some(Kind::Assign { operator: None, target, .. }) if target == id) {
            return;
        }
        if matches!(parent, Some(Kind::Binary(Binary::Equal | Binary::NotEqual, ..))) {
            self.text_as_number(id);
        }
        if self.knowledge.get(name).is_some_and(|known| known.ty != Type::Scalar) {
            return;
        }

        let (span, language, shown) = (passage.tree[id].span, passage.language, shorten(name));
        match self.knowledge.content(name) {
            Content::Fraction if !language.has_floats() => {
                self.remarks.unsupported_float(span, &shown, language.name());
            }
            Content::ZeroPadded => self.zero_padded(id, &shown),
            Content::Misread(shape) if !self.is_part_of_more(id) => {
                self.remarks.caution(span, shape.caution(&format!("{shown} looks like one value")));
            }
            Content::Words if !self.is_part_of_more(id) => {
                self.remarks.caution(span, not_a_number(&format!("{shown} holds text")));
            }
            // One remark is enough for each variable.
            Content::Input | Content::Argument
                if self.knowledge.anywhere.checked.insert(name.to_owned()) =>
            {
                let message =
                    format!("${shown} is evaluated unchecked, so a[$(cmd)] in it runs cmd");
                let fix = format!("check it first: [[ ${shown} =~ ^-?[0-9]+$ ]]");
                self.remarks.trap(Trap::UncheckedInput, span, message, fix);
            }
            _ => {}
        }
    }

    /// Whether an expansion may be a subscript or a call's arguments, where its commas may be meant.
    fn is_part_of_more(&self, id: Id) -> bool {
        let parent = self.passage.parent(id).map(|parent| self.passage.tree[parent].kind);
        self.passage.spelling(id).is_some()
            && matches!(parent, None | Some(Kind::Element(_) | Kind::Call(_)))
    }

    fn zero_padded(&mut self, id: Id, shown: &str) {
        let language = self.passage.language;
        let message = format!("{shown} may be 08 or 09, which {language} takes for bad octal");
        let fix = match language {
            Language::Sh => "drop the zero first, as in ${month#0}",
            _ => "put 10# before it, as in 10#$month",
        };
        self.remarks.trap(Trap::BadOctal, self.passage.tree[id].span, message, fix);
    }

    /// Arithmetic passes over quotes, so `"no"` is a variable, and most likely an unset one.
    fn text_as_number(&mut self, id: Id) {
        let node = self.passage.tree[id];
        let name = self.passage.token(id);
        let is_set =
            self.knowledge.get(name).is_some() || self.knowledge.anywhere.set.contains(name);
        if is_set || !matches!(node.kind, Kind::Variable) {
            return;
        }

        if self.passage.around(node.span) == (Some('"'), Some('"')) {
            let quoted = Span::new(node.span.start() - 1, node.span.end() + 1);
            self.remarks.text_as_number(quoted, &shorten(self.passage.slice(quoted)));
        } else if is_word_for_truth(name) {
            self.remarks.text_as_number(node.span, name);
        }
    }

    /// `total += n` makes an integer of an unset `total` if the first `n` is one, and from then on
    /// it drops fractions.
    pub(super) fn check_total(&mut self, id: Id) {
        let passage = self.passage;
        let Kind::Assign { operator, target, value, .. } = passage.tree[id].kind else { return };
        let Some(total) = passage.variable(target) else { return };
        let added = match (operator, passage.tree[value].kind) {
            (Some(Binary::Add | Binary::Subtract), _) => value,
            (None, Kind::Binary(Binary::Add | Binary::Subtract, left, right))
                if passage.variable(left) == Some(total) =>
            {
                right
            }
            _ => return,
        };
        let terms = match passage.tree[added].kind {
            Kind::Binary(Binary::Multiply, left, right) => [left, right],
            _ => [added; 2],
        };

        let is_input = |name: &&str| {
            let known = self.knowledge.get(name);
            matches!(known, Some(Known { ty: Type::Scalar, content: Content::Input, .. }))
        };
        let Some(input) = terms.into_iter().filter_map(|id| passage.variable(id)).find(is_input)
        else {
            return;
        };
        if self.knowledge.get(total).is_none_or(|it| it.is_implicit && it.ty == Type::Integer) {
            let (total, input) = (shorten(total), shorten(input));
            let message =
                format!("{total} has no declared type, so it can lose the fractions of {input}");
            let fix = format!("declare `float {total}` or `integer {total}` first");
            self.remarks.trap(Trap::UnsetTotal, passage.tree[id].span, message, fix);
        }
    }
}

pub(in crate::lint) fn is_word_for_truth(word: &str) -> bool {
    matches!(word, "true" | "false" | "yes" | "no")
}

/// Whether an expansion, as it is spelt, gives a number with zeros in front: `$(date +%m)`.
pub(in crate::lint) fn is_zero_padded(spelling: &str) -> bool {
    let Some(command) = spelling.strip_prefix("$(").or_else(|| spelling.strip_prefix('`')) else {
        return false;
    };
    let command = command.trim_start();
    let Some((_, format)) = command.strip_prefix("date ").and_then(|rest| rest.rsplit_once('+'))
    else {
        return command.starts_with("seq -w ");
    };
    let format = format.trim_matches(['"', '\'', ')', '`', ' ']);
    matches!(
        format,
        "%d" | "%m"
            | "%j"
            | "%H"
            | "%I"
            | "%M"
            | "%S"
            | "%N"
            | "%U"
            | "%V"
            | "%W"
            | "%H%M"
            | "%m%d"
    )
}
