//! Lowers one rule to the steps that its code takes.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::{Expr, Ident, Lit, Pat, Type};

use super::expression::{Expression, Rewriter, Use};
use super::pattern::{self, Pattern, Repeats};
use super::scope::Scope;
use super::{Arm, Binding, Body, Forall, Gather, Output, Predicate, Step, find, text};
use crate::errors::Errors;
use crate::syntax::{self, Call, Form, Premise, Reading, Rule, Texts, plain};

const ARM: &str = "what an arm binds stays inside it\nmove this use into the arm";

/// Gives nothing if the rule has a mistake.
pub(super) fn lower(
    rule: &Rule,
    group: usize,
    predicates: &[Predicate],
    (runtime, types): (&TokenStream, &Texts<Type>),
    errors: &mut Errors,
) -> Option<Body> {
    if rule.is_broken {
        return None;
    }
    let before = errors.count();
    let mut scope = Scope::new(predicates);
    scope.expect(rule.output.to_token_stream());
    for premise in rule.all_premises() {
        scope.expect(premise.snippet.to_token_stream());
        premise.texts.iter().for_each(|text| scope.expect(text.to_token_stream()));
        let patterns = match &premise.form {
            Form::Let { binding, .. } | Form::Answers { binding, .. } => vec![&binding.pattern],
            Form::Exists { pattern, .. } => vec![pattern],
            Form::Forall(syntax::Forall { pattern, gather, .. }) => {
                gather.iter().for_each(|gather| scope.expect(gather.snippet.to_token_stream()));
                gather.iter().map(|gather| &gather.binding.pattern).chain([pattern]).collect()
            }
            Form::Call(call) => call.output.iter().collect(),
            Form::If(_) | Form::Check(_) | Form::Warn => Vec::new(),
            Form::Match { arms, .. } => {
                arms.iter().for_each(|arm| scope.expect(arm.snippet.to_token_stream()));
                arms.iter().map(|arm| &arm.pattern).collect()
            }
        };
        scope
            .elsewhere
            .extend(patterns.into_iter().flat_map(pattern::variables).map(|variable| plain(&variable.ident)));
    }

    let mut lowering = Lowering { group, predicates, runtime, types, errors, scope, site: 0, has_capitals: false };
    let inputs = lowering.pattern(&rule.inputs, Repeats::Compare);
    let steps = lowering.steps(&rule.premises)?;
    let output = rule.output.as_ref().map(|output| lowering.value(output));
    let (has_capitals, has_mutable) = (lowering.has_capitals, lowering.scope.has_mutable);
    (errors.count() == before).then_some(Body { inputs, steps, output, has_capitals, has_mutable })
}

struct Lowering<'a> {
    group: usize,
    predicates: &'a [Predicate],
    runtime: &'a TokenStream,
    types: &'a Texts<Type>,
    errors: &'a mut Errors,
    scope: Scope,
    site: u32,
    has_capitals: bool,
}

impl Lowering<'_> {
    fn steps(&mut self, premises: &[Premise]) -> Option<Vec<(u32, Step)>> {
        premises.iter().map(|premise| self.step(premise)).collect()
    }

    fn step(&mut self, premise: &Premise) -> Option<(u32, Step)> {
        self.site += 1;
        let site = self.site;
        // First, so that they see nothing that the premise binds.
        let texts = self.texts(&premise.texts);
        let read = self.scope.read.len();
        let step = match &premise.form {
            Form::Call(call) => self.call(call, texts)?,
            Form::If(condition) => Step::If { condition: self.value(condition), texts },
            Form::Check(condition) => Step::Check { condition: self.value(condition), texts },
            Form::Warn => Step::Warn { texts },
            Form::Let { binding, value } => {
                let usage = if binding.ty.is_some() { Use::Value } else { Use::Matched };
                let value = self.before_binding(binding, code!(#value), premise, |this| this.bound_value(value, usage));
                Step::Let { value, binding: self.binding(binding, read), texts }
            }
            Form::Answers { binding, call } => {
                let arguments = &call.arguments;
                let (predicate, name, arguments) =
                    self.before_binding(binding, code!(#(#arguments),*), premise, |this| this.callee(call))?;
                Step::Answers { binding: self.binding(binding, read), name, predicate, arguments, texts }
            }
            Form::Exists { pattern, items } => {
                let (items, pattern) = self.iteration(items, pattern, "exists");
                Step::Exists { pattern, items, texts }
            }
            Form::Forall(forall) => return Some((site, self.forall(premise, forall)?)),
            Form::Match { value, arms } => return Some((site, self.matching(premise, value, arms)?)),
        };
        self.scope.pass(premise.snippet.to_token_stream());
        premise.texts.iter().for_each(|text| self.scope.pass(text.to_token_stream()));
        Some((site, step))
    }

    fn texts(&mut self, Texts { step, message }: &Texts<Expr>) -> Texts<Expression> {
        let mut lower = |text: &Option<_>, ty: &Option<_>| {
            Some(text::lower(text.as_ref()?, ty.is_some(), &mut self.scope, self.runtime, self.errors))
        };
        Texts { step: lower(step, &self.types.step), message: lower(message, &self.types.message) }
    }

    /// Lowers the `value` of a `let`. With the premise's texts, it is the last to see the variables that are shadowed.
    fn before_binding<T>(
        &mut self,
        binding: &syntax::Binding,
        value: TokenStream,
        premise: &Premise,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (variables, texts) = (pattern::variables(&binding.pattern), premise.texts.iter());
        let last = code!(#value #(, #texts)*);
        let later: Vec<_> =
            variables.iter().map(|variable| self.scope.set_aside(&variable.ident, last.clone())).collect();
        let lowered = lower(self);
        variables.iter().zip(later).for_each(|(variable, mentions)| self.scope.put_back(&variable.ident, mentions));
        lowered
    }

    /// It may shadow the variables that its value has read: those in `Scope::read` from `first_read` on.
    fn binding(&mut self, syntax::Binding { pattern, ty }: &syntax::Binding, first_read: usize) -> Binding {
        let shadows = pattern::variables(pattern).iter().any(|variable| self.scope.is_bound(&variable.ident));
        let read = self.scope.read[first_read..].to_vec();
        Binding {
            pattern: self.pattern(std::slice::from_ref(pattern), Repeats::Shadow(&read)),
            ty: ty.clone(),
            shadows,
        }
    }

    fn forall(&mut self, premise: &Premise, forall: &syntax::Forall) -> Option<Step> {
        let (outside, read) = (self.scope.checkpoint(), self.scope.read.len());
        let (items, pattern) = self.iteration(&forall.items, &forall.pattern, "forall");
        self.scope.pass(premise.snippet.to_token_stream());
        let body = self.steps(&forall.body)?;
        let yielded = forall.gather.as_ref().map(|gather| (gather, self.bound_value(&gather.value, Use::Value)));
        self.scope.restore(&outside, "what a `forall` binds stays inside its braces\nmove this use inside them");
        if Step::any_waits(&body) || yielded.is_some() {
            self.scope.enter_loop();
        }
        let gather = yielded.map(|(gather, value)| {
            self.scope.pass(gather.snippet.to_token_stream());
            Box::new(Gather { binding: self.binding(&gather.binding, read), value })
        });
        Some(Step::Forall(Forall { pattern, items, body, gather }))
    }

    fn matching(&mut self, premise: &Premise, value: &Expr, arms: &[syntax::Arm]) -> Option<Step> {
        // An arm that waits keeps what it has borrowed while the premises after the `match` run.
        let may_wait = premise.calls().any(|call| self.may_wait(call));
        let outside = self.scope.checkpoint();
        if may_wait {
            self.scope.enter_loop();
        }
        let value = self.bound_value(value, Use::against(arms.iter().map(|arm| &arm.pattern)));
        self.scope.pass(premise.snippet.to_token_stream());
        let arms = arms.iter().map(|arm| self.arm(arm)).collect::<Option<_>>()?;
        self.scope.restore(&outside, ARM);
        if may_wait {
            self.scope.enter_loop();
        }
        Some(Step::Match { value, arms })
    }

    fn arm(&mut self, arm: &syntax::Arm) -> Option<Arm> {
        let outside = self.scope.checkpoint();
        self.scope.enter_arm();
        pattern::reject_tilde(&arm.pattern, self.errors);
        self.pattern(std::slice::from_ref(&arm.pattern), Repeats::Reject("match"));
        let guard = arm.guard.as_ref().map(|guard| {
            self.scope
                .without_moves(|scope| Rewriter::new(scope, self.runtime, self.errors, false).run(guard, Use::Value))
        });
        self.scope.pass(arm.snippet.to_token_stream());
        let body = self.steps(&arm.body)?;
        self.scope.restore(&outside, ARM);
        Some(Arm { pattern: arm.pattern.clone(), guard, body, end: arm.end })
    }

    fn may_wait(&self, call: &Call) -> bool {
        let callee = find(self.predicates, &call.predicate).map(|callee| &self.predicates[callee]);
        callee.is_some_and(|callee| {
            callee.group == self.group && (call.output.is_some() || callee.declaration.join.is_some())
        })
    }

    /// The predicate of a call, the name of its variant, and the arguments.
    fn callee(&mut self, call: &Call) -> Option<(usize, Ident, Vec<Expression>)> {
        let predicate = find(self.predicates, &call.predicate)?;
        let mut name = self.predicates[predicate].judgment.clone();
        name.set_span(Span::mixed_site().located_at(call.predicate.span()));
        Some((predicate, name, call.arguments.iter().map(|argument| self.value(argument)).collect()))
    }

    fn call(&mut self, call: &Call, texts: Texts<Expression>) -> Option<Step> {
        let (predicate, name, arguments) = self.callee(call)?;
        let (is_recursive, is_negated) =
            (self.predicates[predicate].group == self.group, call.reading == Reading::Negated);
        let output = match &call.output {
            // A value that may still grow is tested each time that it does.
            output if is_recursive && self.predicates[predicate].declaration.join.is_some() => {
                self.matching_output(output.as_ref().unwrap_or(&syn::parse_quote!(_)), is_negated)
            }
            None | Some(Pat::Wild(_)) => Output::Any,
            Some(Pat::Lit(literal)) if matches!(literal.lit, Lit::Int(_) | Lit::Bool(_) | Lit::Char(_)) => {
                Output::Is(self.value(&Expr::Lit(literal.clone())).expr.into())
            }
            Some(Pat::Ident(variable)) if variable.subpat.is_none() && self.scope.is_bound(&variable.ident) => {
                let (runtime, name) = (self.runtime, &variable.ident);
                let span = Span::mixed_site().located_at(name.span());
                Output::Is(
                    Expr::Verbatim(quote_spanned!(span=> #runtime::__private::KnownOutput::to_output(&#name))).into(),
                )
            }
            Some(pattern) => self.matching_output(pattern, is_negated),
        };
        // Its pattern is tried on later outputs while the rest of the rule runs.
        if is_negated && is_recursive && matches!(output, Output::Matching(_)) {
            self.scope.enter_loop();
        }
        Some(Step::Call { name, predicate, is_negated, is_recursive, arguments, output, texts })
    }

    fn matching_output(&mut self, pattern: &Pat, is_negated: bool) -> Output {
        let outside = self.scope.checkpoint();
        self.scope.enter_loop();
        let pattern = self.pattern(std::slice::from_ref(pattern), Repeats::Compare);
        if is_negated {
            self.scope.restore(&outside, "a negated premise binds nothing\nbind it in a positive premise first");
        }
        Output::Matching(pattern)
    }

    fn iteration(&mut self, items: &Expr, pattern: &Pat, keyword: &'static str) -> (Expression, Pattern) {
        let items = self.bound_value(items, Use::Value);
        self.scope.enter_loop();
        (items, self.pattern(std::slice::from_ref(pattern), Repeats::Reject(keyword)))
    }

    fn pattern(&mut self, roots: &[Pat], repeats: Repeats<'_>) -> Pattern {
        self.has_capitals |= roots.iter().any(pattern::has_capitals);
        pattern::lower(roots, repeats, &mut self.scope, self.errors)
    }

    fn value(&mut self, expr: &Expr) -> Expression {
        Rewriter::new(&mut self.scope, self.runtime, self.errors, false).run(expr, Use::Value)
    }

    fn bound_value(&mut self, expr: &Expr, usage: Use) -> Expression {
        Rewriter::new(&mut self.scope, self.runtime, self.errors, true).run(expr, usage)
    }
}
