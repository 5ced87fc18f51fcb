use std::rc::Rc;
use std::sync::Arc;

use super::Module;

/// The type of a field that an `extern` names. The macro implements it for each block's struct.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the struct of a `corules!` block",
    label = "this field holds no rules"
)]
pub trait Holder {
    type Held: Module;

    fn held(&self) -> &Self::Held;
}

macro_rules! pointer {
    ($($pointer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Holder> Holder for $pointer {
            type Held = T::Held;

            fn held(&self) -> &T::Held {
                T::held(self)
            }
        }
    )*};
}

pointer!(&T, Box<T>, Rc<T>, Arc<T>);
