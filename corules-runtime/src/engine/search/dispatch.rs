//! From the index of a predicate to code that knows its types.

/// Runs a body in which `C` is the call type of the predicate of `$block` with the index `$predicate` in the solver.
///
/// It stands for a closure that is generic in `C`, which Rust lacks, so it lists the variables that it takes. The first
/// is the block. A lifetime is named only where several of them must share it.
macro_rules! with_predicate {
    ($block:expr, $predicate:expr, $(for<$life:lifetime>)? |$own:ident $(, $name:ident: $ty:ty)*| -> $result:ty $body:block) => {{
        struct Closure<A>(A);

        impl<$($life,)? S: System> $crate::rules::Visitor<S> for Closure<(&$($life)? Block<'_, S>, $($ty,)*)> {
            type Result = $result;

            #[inline]
            fn visit<C: $crate::rules::Call<S>>(self) -> $result {
                let Closure(($own, $($name,)*)) = self;
                $body
            }
        }

        S::visit($predicate - $block.first, Closure(($block, $($name,)*)))
    }};
}

pub(crate) use with_predicate;
