//! What each name in a file stands for, as far as that file alone can tell.

mod formats;
mod variables;

pub use self::variables::Form;
use self::variables::Mention;
use crate::collections::Set;
use crate::diagnostics::{Source, Span};
use crate::syntax::concrete::{Fragment, Node, NodeKind, Role, SyntaxTree};
use crate::syntax::unraw;

/// Two names are for the same thing if they have the same text and the same namespace.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Namespace {
    /// Rules, tokens, and the names that only precedence has.
    Symbols,
    Literals,
    Modes,
    Skips,
    Patterns,
    Flags,
    Nodes,
    Context,
    /// The named arguments of macros.
    Keys,
    /// The parameters of the template with this name, which its extensions repeat.
    Parameters(String),
    /// The bindings of the alternative with this span.
    Bindings(Span),
}

#[derive(Clone, Debug)]
pub struct Occurrence {
    pub namespace: Namespace,
    pub name: String,
    pub span: Span,
    pub role: Role,
    pub form: Form,
}

impl Occurrence {
    pub fn is_declaration(&self) -> bool {
        !matches!(
            self.role,
            Role::Symbol | Role::Ranked | Role::Mode | Role::Node | Role::Pattern | Role::Flag
        )
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self.name == other.name && self.namespace == other.namespace
    }
}

/// In the order of the text. Any variable that no binding declares is taken to be of the context.
pub fn occurrences(source: &Source, tree: &SyntaxTree) -> Vec<Occurrence> {
    let mut finder = Finder { source, tree, found: Vec::new() };
    for declaration in tree.outermost(source.whole(), NodeKind::Entry) {
        finder.declaration(declaration);
    }
    finder.found.sort_by_key(|occurrence| occurrence.span);
    finder.found
}

struct Finder<'a> {
    source: &'a Source,
    tree: &'a SyntaxTree,
    found: Vec<Occurrence>,
}

impl<'a> Finder<'a> {
    fn text(&self, span: Span) -> &'a str {
        unraw(self.source.slice(span))
    }

    fn names(&self, span: Span, role: Role) -> Vec<&'a str> {
        self.tree.outermost(span, NodeKind::Name(role)).map(|name| self.text(name)).collect()
    }

    fn add(&mut self, namespace: Namespace, role: Role, Mention { span, form }: Mention) {
        let name: String = self.text(span).to_owned();
        self.found.push(Occurrence { namespace, name, span, role, form });
    }

    fn declaration(&mut self, declaration: Span) {
        let owner: &str = self.names(declaration, Role::DeclaresRule).pop().unwrap_or_default();
        let parameters: Vec<&str> = self.names(declaration, Role::DeclaresParameter);
        let is_extension: bool = self.names(declaration, Role::Attribute).contains(&"extend");
        let of_template = || Namespace::Parameters(owner.to_owned());
        // The entry that the node is in, and its bindings so far.
        let (mut entry, mut bindings): (Span, Set<&str>) = (declaration, Set::default());
        // The mentions in the last pattern, whose bindings come next.
        let mut in_pattern: Vec<Mention> = Vec::new();
        // The argument of `#[prec]` is never a parameter.
        let mut attribute = Span::default();
        for Node { kind, span } in self.tree.within(declaration) {
            let plain = Mention { span, form: Form::Plain };
            match kind {
                NodeKind::Entry => (entry, bindings) = (span, Set::default()),
                NodeKind::Attribute => attribute = span,
                NodeKind::Rust(Fragment::Pattern) => {
                    in_pattern =
                        variables::mentions(self.source, self.tree, span, Fragment::Pattern);
                }
                NodeKind::Name(Role::DeclaresBinding) if self.text(span) == "_" => {}
                NodeKind::Name(role @ Role::DeclaresBinding) => {
                    bindings.insert(self.text(span));
                    let mention = in_pattern.iter().copied().find(|mention| mention.span == span);
                    self.add(Namespace::Bindings(entry), role, mention.unwrap_or(plain));
                }
                NodeKind::Name(Role::DeclaresRule) if is_extension => {
                    self.add(Namespace::Symbols, Role::Symbol, plain);
                }
                NodeKind::Name(Role::DeclaresParameter) if is_extension => {
                    self.add(of_template(), Role::Symbol, plain);
                }
                NodeKind::Name(role @ (Role::DeclaresParameter | Role::Symbol))
                    if span.start > attribute.end && parameters.contains(&self.text(span)) =>
                {
                    self.add(of_template(), role, plain);
                }
                NodeKind::Name(role) => self.name(role, span),
                NodeKind::Rust(Fragment::Type) if !parameters.is_empty() => {
                    for mention in variables::mentions(self.source, self.tree, span, Fragment::Type)
                    {
                        if parameters.contains(&self.text(mention.span)) {
                            self.add(of_template(), Role::Symbol, mention);
                        }
                    }
                }
                NodeKind::Rust(fragment @ Fragment::Expression) => {
                    for mention in variables::mentions(self.source, self.tree, span, fragment) {
                        let namespace = if matches!(mention.form, Form::Key) {
                            Namespace::Keys
                        } else if bindings.contains(self.text(mention.span)) {
                            Namespace::Bindings(entry)
                        } else {
                            Namespace::Context
                        };
                        self.add(namespace, Role::Symbol, mention);
                    }
                }
                _ => {}
            }
        }
    }

    fn name(&mut self, role: Role, span: Span) {
        let text: &str = self.source.slice(span);
        let namespace: Namespace = match role {
            Role::Attribute | Role::Path | Role::Setting => return,
            Role::DeclaresMode | Role::Mode => Namespace::Modes,
            Role::DeclaresSkip => Namespace::Skips,
            Role::DeclaresPattern | Role::Pattern => Namespace::Patterns,
            Role::DeclaresFlag | Role::Flag => Namespace::Flags,
            Role::DeclaresContext => Namespace::Context,
            Role::Node => Namespace::Nodes,
            _ => Namespace::Symbols,
        };
        // One literal has several spellings.
        if text.starts_with('"')
            && let Ok(syn::Lit::Str(string)) = text.parse().map(syn::Lit::new)
        {
            let (namespace, name) = (Namespace::Literals, string.value());
            return self.found.push(Occurrence { namespace, name, span, role, form: Form::Plain });
        }
        self.add(namespace, role, Mention { span, form: Form::Plain });
    }
}
