//! What each built-in function does. How many arguments it needs comes from its own table.

use std::sync::LazyLock;

use rexx_builtins::Builtin;

use crate::Map;

/// The file says how its entries are laid out.
static DESCRIPTIONS: LazyLock<Map<&str, Description>> = LazyLock::new(|| {
    include_str!("functions.txt").split("\n\n").skip(1).map(Description::read).collect()
});

pub struct Description {
    pub parameters: Vec<&'static str>,
    pub meaning: &'static str,
    /// Its arguments and its result.
    example: Option<(&'static str, &'static str)>,
    pub portable_way: Option<&'static str>,
}

impl Description {
    pub fn of(builtin: &Builtin) -> &'static Self {
        DESCRIPTIONS.get(builtin.name).expect("the reference page is made of every function")
    }

    fn read(entry: &'static str) -> (&'static str, Self) {
        let mut lines = entry.lines();
        let mut heading = lines.next().unwrap_or_default().split(' ');
        let (name, meaning) =
            (heading.next().unwrap_or_default(), lines.next().unwrap_or_default());
        let field = |mark| lines.clone().find_map(|line| line.strip_prefix(mark));
        let example = field("> ").and_then(|example| example.split_once(" => "));
        (
            name,
            Self { parameters: heading.collect(), meaning, example, portable_way: field("SAA: ") },
        )
    }

    /// Such as `LEFT(string, length [, pad])`.
    pub fn usage(&self, builtin: &Builtin) -> String {
        let (required, optional) = self.parameters.split_at(builtin.required);
        let mut parts = vec![required.join(", ")];
        for (index, parameter) in optional.iter().enumerate() {
            let comma = if builtin.required + index > 0 { ", " } else { "" };
            parts.push(format!("[{comma}{parameter}]"));
        }
        format!("{}({})", builtin.name, parts.join(" ").trim_start())
    }

    /// A true comparison.
    pub fn example(&self, builtin: &Builtin) -> Option<String> {
        self.example.map(|(arguments, result)| format!("{}({arguments}) == {result}", builtin.name))
    }
}

#[cfg(test)]
mod tests {
    use rexx_builtins::{BUILTINS, Context, Implementation, Origin};
    use rexx_language::Dialect;
    use rexx_syntax::ast::{ClauseKind, ExprKind};
    use rexx_value::Value;

    use super::{DESCRIPTIONS, Description};
    use crate::constant;

    #[test]
    fn descriptions_agree_with_the_table() {
        assert_eq!(DESCRIPTIONS.len(), BUILTINS.len());
        for builtin in BUILTINS {
            let (name, description) = (builtin.name, Description::of(builtin));
            assert!(description.meaning.ends_with('.'), "{name}");
            match builtin.most {
                usize::MAX => assert_eq!(description.parameters.last(), Some(&"..."), "{name}"),
                most => assert_eq!(description.parameters.len(), most, "{name}"),
            }
            let is_saa = matches!(builtin.origin, Origin::Core | Origin::Streams);
            assert_eq!(description.portable_way.is_none(), is_saa, "{name}");
        }
    }

    #[test]
    fn examples_are_true() {
        for builtin in BUILTINS {
            let Some(example) = Description::of(builtin).example(builtin) else { continue };
            let program = rexx_syntax::parse(format!("say {example}").as_bytes(), Dialect::Tso);
            let value = |expr| Value::new(&constant::value(&program, expr).unwrap());
            let ClauseKind::Say(comparison) = &program.clauses[0].kind else { panic!("{example}") };
            let ExprKind::Comparison(_, sides) = &comparison.kind else { panic!("{example}") };
            let ExprKind::Call(call) = &sides[0].kind else { panic!("{example}") };
            let Implementation::Pure(function) = builtin.implementation else {
                panic!("{example}")
            };
            let arguments: Vec<_> =
                call.arguments.iter().map(|arg| arg.as_ref().map(value)).collect();
            let result = function(&mut Context::new(Dialect::Tso), &arguments).unwrap();
            assert_eq!(*result.text(), *value(&sides[1]).text(), "{example}");
        }
    }
}
