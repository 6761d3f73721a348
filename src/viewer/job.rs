//! Runs [`Work`] without freezing the window: on Bevy's task pool, or between frames where there are no threads.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use bevy::tasks::futures_lite::future::yield_now;
use bevy::tasks::{AsyncComputeTaskPool, TaskPool};
use web_time::Instant;

use crate::work::Pausing;
use crate::{Error, Result, Work};

pub(crate) const HAS_THREADS: bool = !cfg!(target_family = "wasm");

/// How long a job works at a time, in microseconds.
static SLICE: AtomicU64 = AtomicU64::new(15_000);
/// How many slices were worked between frames since [`share_frame`].
static SLICES: AtomicU64 = AtomicU64::new(0);
/// The microseconds that this frame has left for jobs. Many that begin at once would each take a whole slice.
static LEFT: AtomicU64 = AtomicU64::new(u64::MAX);

/// Without threads, all jobs together get half of a frame as long as the last, so they also get on where drawing is slow.
pub(crate) fn share_frame(last: Duration) {
    let half = (last.as_micros() as u64 / 2).clamp(8_000, 50_000);
    SLICE.store(half / SLICES.swap(0, Ordering::Relaxed).max(1), Ordering::Relaxed);
    LEFT.store(half, Ordering::Relaxed);
}

/// A result in the making, with its progress `P`. Dropping it gives the work up, at the end of the present slice.
pub(crate) struct Job<T, P = ()>(Arc<Shared<T, P>>);

/// Does a slice, and notes the progress after it.
type Slice<T, P> = Box<dyn FnMut(&mut P) -> Result<Option<T>> + Send>;

struct Shared<T, P> {
    /// Locked during a slice, and empty once the work has ended.
    work: Mutex<Option<Slice<T, P>>>,
    given_up: AtomicBool,
    progress: Mutex<P>,
    result: Mutex<Option<Result<T>>>,
}

impl<T: Send + 'static> Job<T> {
    pub(crate) fn start(work: impl Work<Output = T> + Send + 'static) -> Self {
        Self::prepare(|| Ok(work), |_| ())
    }

    /// For what is too short to be worth slicing.
    pub(crate) fn once(compute: impl FnOnce() -> Result<T> + Send + 'static) -> Self {
        Self::start(Pausing::new(async { compute() }))
    }
}

impl<T: Send + 'static, P: Clone + Default + Send + 'static> Job<T, P> {
    /// Even making the work is left to the first slice. `progress` is asked after each.
    pub(crate) fn prepare<W: Work<Output = T> + Send + 'static>(
        make: impl FnOnce() -> Result<W> + Send + 'static,
        progress: fn(&W) -> P,
    ) -> Self {
        let job = Self::between_frames(make, progress);
        if HAS_THREADS {
            let shared = Arc::downgrade(&job.0);
            let slices = async move {
                while shared.upgrade().is_some_and(|shared| shared.work_a_slice()) {
                    yield_now().await;
                }
            };
            AsyncComputeTaskPool::get_or_init(TaskPool::new).spawn(slices).detach();
        }
        job
    }

    fn between_frames<W: Work<Output = T> + Send + 'static>(
        make: impl FnOnce() -> Result<W> + Send + 'static,
        progress: fn(&W) -> P,
    ) -> Self {
        let mut make = Some(make);
        let mut work = None;
        let slice = move |done: &mut P| {
            if let Some(make) = make.take() {
                work = Some(make()?);
            }
            let slice = Duration::from_micros(SLICE.load(Ordering::Relaxed).min(LEFT.load(Ordering::Relaxed)));
            work.as_mut().map_or(Ok(None), |work| work.work(slice).inspect(|_| *done = progress(work)))
        };
        Self(Arc::new(Shared {
            progress: Mutex::default(),
            work: Mutex::new(Some(Box::new(slice))),
            given_up: AtomicBool::new(false),
            result: Mutex::new(None),
        }))
    }

    pub(crate) fn progress(&self) -> P {
        lock(&self.0.progress).clone()
    }

    /// The result, once. Ask in every frame: without threads, that is what does the work.
    pub(crate) fn poll(&self) -> Option<Result<T>> {
        if !HAS_THREADS {
            let began = Instant::now();
            SLICES.fetch_add(self.0.work_a_slice().into(), Ordering::Relaxed);
            let spent = began.elapsed().as_micros() as u64;
            LEFT.store(LEFT.load(Ordering::Relaxed).saturating_sub(spent), Ordering::Relaxed);
        }
        lock(&self.0.result).take()
    }

    /// The same for the job in `slot`, if any. With the result, the slot is emptied.
    pub(crate) fn take_result(slot: &mut Option<Self>) -> Option<Result<T>> {
        let result = slot.as_ref()?.poll()?;
        *slot = None;
        Some(result)
    }

    /// Has the work dropped at the end of the present slice.
    pub(crate) fn give_up(&self) {
        self.0.given_up.store(true, Ordering::Relaxed);
    }

    /// Whether the work is done or given up, and dropped.
    pub(crate) fn has_ended(&self) -> bool {
        self.0.work.try_lock().is_ok_and(|work| work.is_none())
    }

    /// Waits for the present slice and drops the work, so that it has cleared up before the program ends.
    pub(crate) fn give_up_now(&self) {
        self.give_up();
        *lock(&self.0.work) = None;
    }
}

impl<T, P: Default> Shared<T, P> {
    /// Returns whether there is more to do.
    fn work_a_slice(&self) -> bool {
        let mut work = lock(&self.work);
        work.take_if(|_| self.given_up.load(Ordering::Relaxed));
        let Some(slice) = work.as_mut() else { return false };
        let mut progress = P::default();
        let result = catch_unwind(AssertUnwindSafe(|| slice(&mut progress)))
            .unwrap_or_else(|_| Err(Error::new("the computation crashed; the terminal says where")))
            .transpose();
        *lock(&self.progress) = progress;
        if result.is_some() {
            *work = None;
            *lock(&self.result) = result;
        }
        work.is_some()
    }
}

/// A panic in a slice is reported as its result, so a poisoned lock has nothing more to tell.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Counts its slices, up to `last`.
    struct Count {
        done: u64,
        last: u64,
        _held: Arc<()>,
    }

    impl Work for Count {
        type Output = u64;

        fn work(&mut self, _: Duration) -> Result<Option<u64>> {
            self.done += 1;
            Ok((self.done == self.last).then_some(self.done))
        }
    }

    fn wait<T: Send + 'static>(job: &Job<T>) -> Result<T> {
        std::iter::repeat_with(|| job.poll()).flatten().next().unwrap()
    }

    #[test]
    fn the_pool_and_the_frames_give_the_same_result() {
        let count = || Count { done: 0, last: 3, _held: Arc::default() };
        assert_eq!(wait(&Job::start(count())), Ok(3));
        let job = Job::between_frames(move || Ok(count()), |count| count.done);
        let frames = [(); 3].map(|()| (job.0.work_a_slice(), job.progress(), job.poll()));
        assert_eq!(frames, [(true, 1, None), (true, 2, None), (false, 3, Some(Ok(3)))]);
    }

    #[test]
    fn work_that_is_given_up_now_is_gone_when_that_returns() {
        let held = Arc::new(());
        let endless = Count { done: 0, last: 0, _held: Arc::clone(&held) };
        let job = Job::prepare(|| Ok(endless), |count| count.done);
        while job.progress() == 0 {
            std::thread::yield_now();
        }
        job.give_up_now();
        assert_eq!(Arc::strong_count(&held), 1);
    }

    #[test]
    fn a_panic_is_an_error() {
        assert!(wait(&Job::<()>::once(|| panic!("on purpose"))).unwrap_err().to_string().contains("crashed"));
    }
}
