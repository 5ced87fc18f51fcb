//! Rules that wait for outputs.
//!
//! A rule's variables may borrow from each other, so the only safe way to keep it half run is as a future. A future
//! resumes once, but a rule goes on from one premise for many items and outputs; so each of those is a child future
//! that borrows from its parent. The tree is as deep as the rule is long, and a [`Router`] leads straight to the one
//! that has work. No waker and no executor is involved.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::mem::ManuallyDrop;
use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

use super::{Flow, Sink};

/// Names one future in the tree.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Frame(u32);

impl Frame {
    const ROOT: Frame = Frame(0);
}

#[derive(Default)]
pub struct Router {
    /// For each frame but the root: its parent, and its index there.
    frames: RefCell<Vec<(Frame, u32)>>,
    /// The future whose own code is running.
    pub(crate) current: Cell<Frame>,
    /// The child to poll at each level, outermost last.
    route: RefCell<Vec<u32>>,
    /// The size of all the futures that wait.
    pub(crate) bytes: Cell<usize>,
}

type Task<'a> = Pin<Box<dyn Future<Output = Flow> + 'a>>;

/// The waiting children of one future, or the waiting rules of one search.
#[derive(Default)]
pub struct Tasks<'a>(ManuallyDrop<Vec<Task<'a>>>);

/// Most are empty, and the compiler sees that only if the test is inlined.
impl Drop for Tasks<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        if self.0.capacity() > 0 {
            *self.0 = Vec::new();
        }
    }
}

impl<'a> Tasks<'a> {
    /// Runs `task` until it waits, and keeps it if it does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn start(&mut self, sink: &impl Sink, task: impl Future<Output = Flow> + 'a) -> Flow {
        const OVERHEAD: usize = 64;
        let Some(router) = sink.router() else {
            let Poll::Ready(flow) = poll(pin!(task)) else { unreachable!("it has nothing to wait for") };
            return flow;
        };
        let size = size_of_val(&task) + OVERHEAD;
        if !self.start_boxed(router, Box::pin(task))? {
            return Ok(());
        }
        router.bytes.update(|bytes| bytes + size);
        sink.spend(size as u64 / 4)
    }

    fn start_boxed(&mut self, router: &Router, mut task: Task<'a>) -> Flow<bool> {
        let parent = router.current.get();
        let earlier_frames = router.frames.borrow().len();
        router.frames.borrow_mut().push((parent, self.0.len() as u32));
        router.current.set(Frame(earlier_frames as u32 + 1));
        let poll = poll(task.as_mut());
        router.current.set(parent);
        match poll {
            Poll::Ready(flow) => {
                router.frames.borrow_mut().truncate(earlier_frames);
                flow.map(|()| false)
            }
            Poll::Pending => {
                self.0.push(task);
                Ok(true)
            }
        }
    }

    /// How many are waiting.
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Drops all but the first `count`, which wait on behalf of a value that has grown. They are never resumed.
    pub fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }

    /// Waits, and passes each resumption on to the child that it is for. Gives `true` when one is for the caller,
    /// and `false` at once if there is nothing to wait for.
    pub fn serve<'s>(
        &'s mut self,
        router: Option<&'s Router>,
        is_live: bool,
    ) -> impl Future<Output = Flow<bool>> + use<'s, 'a> {
        let mut resumed = false;
        poll_fn(
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |_| {
                let Some(router) = router else { return Poll::Ready(Ok(false)) };
                if !std::mem::replace(&mut resumed, true) {
                    return if is_live || !self.0.is_empty() { Poll::Pending } else { Poll::Ready(Ok(false)) };
                }
                let Some(child) = router.route.borrow_mut().pop() else { return Poll::Ready(Ok(true)) };
                match poll(self.0[child as usize].as_mut()) {
                    Poll::Ready(Err(halt)) => Poll::Ready(Err(halt)),
                    _ => Poll::Pending,
                }
            },
        )
    }

    /// Resumes the future `frame`, somewhere below these tasks.
    pub(crate) fn resume(&mut self, router: &Router, frame: Frame) -> Flow {
        let outermost = {
            let (frames, mut route) = (router.frames.borrow(), router.route.borrow_mut());
            let (mut parent, mut index) = frames[frame.0 as usize - 1];
            while parent != Frame::ROOT {
                route.push(index);
                (parent, index) = frames[parent.0 as usize - 1];
            }
            index
        };
        router.current.set(frame);
        let poll = poll(self.0[outermost as usize].as_mut());
        router.current.set(Frame::ROOT);
        match poll {
            Poll::Ready(flow) => flow,
            Poll::Pending => Ok(()),
        }
    }
}

fn poll(task: Pin<&mut (impl Future<Output = Flow> + ?Sized)>) -> Poll<Flow> {
    task.poll(&mut Context::from_waker(Waker::noop()))
}

/// Moves one value, even a `Copy` one, into an `async` block that borrows everything else.
pub struct Moved<T>(pub T);

impl<T> Moved<T> {
    pub fn take(self) -> T {
        self.0
    }
}
