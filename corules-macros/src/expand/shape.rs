//! `Clone`, `Eq` and `Hash` for types that hold users' values. A derive would wrongly bound `M` for a field `M::State`.

use proc_macro2::{Ident, TokenStream};
use syn::{Member, Type};

use super::context::{Context, Named, hidden};
use super::value::Value;

/// A struct, or one variant of an enum.
pub(super) struct Shape<'a> {
    /// `Self` or `Self::Variant`.
    pub(super) path: TokenStream,
    pub(super) fields: Vec<(Member, Value<'a>)>,
    pub(super) has_marker: bool,
}

impl<'a> Shape<'a> {
    /// A pattern that binds each field, and the names that it binds.
    pub(super) fn pattern(&self, stem: &str) -> (TokenStream, Vec<Ident>) {
        let names: Vec<Ident> = (0..self.fields.len()).map(|place| hidden(stem, place)).collect();
        let (path, members) = (&self.path, self.fields.iter().map(|(member, _)| member));
        (code!(#path { #(#members: #names,)* .. }), names)
    }

    pub(super) fn construct(&self, values: impl IntoIterator<Item = TokenStream>) -> TokenStream {
        let (path, members, values) = (&self.path, self.fields.iter().map(|(member, _)| member), values.into_iter());
        let marker = self.has_marker.then(|| code!(__marker: ::core::marker::PhantomData));
        code!(#path { #(#members: #values,)* #marker })
    }

    /// An operation on each field, with the arguments for that field.
    pub(super) fn each<A>(
        &self,
        arguments: impl IntoIterator<Item = A>,
        operation: impl Fn(&Value<'a>, A) -> TokenStream,
    ) -> Vec<TokenStream> {
        self.fields.iter().zip(arguments).map(|((_, value), arguments)| operation(value, arguments)).collect()
    }
}

/// The field that holds generic parameters which no other field uses.
pub(super) fn marker_field(vis: &TokenStream, unused: &[Type]) -> Option<TokenStream> {
    (!unused.is_empty())
        .then(|| code!(#[doc(hidden)] #vis __marker: ::core::marker::PhantomData<fn() -> (#(#unused,)*)>,))
}

/// A `match` on `self`. An empty `match` on a reference is not exhaustive.
pub(super) fn match_self(arms: &[TokenStream]) -> TokenStream {
    if arms.is_empty() { code!(match *self {}) } else { code!(match self { #(#arms)* }) }
}

pub(super) fn value_traits(context: &Context<'_>, named: &Named, shapes: &[Shape<'_>]) -> TokenStream {
    let (mut clones, mut equals, mut hashes) = (Vec::new(), Vec::new(), Vec::new());
    for shape in shapes {
        let ((this, ours), (other, theirs)) = (shape.pattern("__ours"), shape.pattern("__theirs"));
        let clone = shape.construct(shape.each(&ours, Value::duplicate));
        let same = shape.each(ours.iter().zip(&theirs), |value, (ours, theirs)| value.same(ours, theirs));
        let feed = shape.each(&ours, Value::feed);
        clones.push(code!(#this => #clone,));
        equals.push(code!((#this, #other) => true #(&& #same)*,));
        hashes.push(code!(#this => { #(#feed;)* }));
    }
    // For a variant that only holds generics.
    let private = &context.private;
    clones.push(code!(_ => #private::mismatch(),));
    hashes.push(code!(_ => {}));
    let (clone, hash) = (match_self(&clones), match_self(&hashes));
    let discriminant =
        (shapes.len() > 1).then(|| code!(::core::hash::Hash::hash(&::core::mem::discriminant(self), __state);));
    let eq = code! {
        #[inline]
        fn eq(&self, __other: &Self) -> ::core::primitive::bool {
            match (self, __other) { #(#equals)* _ => false }
        }
    };
    let hash = code! {
        #[inline]
        fn hash<__H: ::core::hash::Hasher>(&self, __state: &mut __H) { #discriminant #hash }
    };
    TokenStream::from_iter([
        named.implement(&code!(::core::clone::Clone), &code!(#[inline] fn clone(&self) -> Self { #clone })),
        named.implement(&code!(::core::cmp::PartialEq), &eq),
        named.implement(&code!(::core::cmp::Eq), &code!()),
        named.implement(&code!(::core::hash::Hash), &hash),
    ])
}

/// An implementation of `Debug` or `Display`, whose `body` writes to `__f`.
pub(super) fn formatting(named: &Named, name: &TokenStream, body: &TokenStream) -> TokenStream {
    let method = code!(fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #body });
    named.implement(&code!(::core::fmt::#name), &method)
}
