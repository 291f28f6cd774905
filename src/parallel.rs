//! Work on all cores, with the results in the order of the input.
//!
//! rayon's iterators are compiled anew for every closure that they are given, which for so many uses is much code.
//! These functions all hand it the same type.

/// Enough that no thread waits long for the last piece.
const PIECES_PER_THREAD: usize = 32;

type Task<'a> = &'a mut (dyn FnMut() + Send);

pub fn join<A: Send, B: Send>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B + Send) -> (A, B) {
    let (mut first, mut second) = (Some(first), Some(second));
    let (mut of_first, mut of_second) = (None, None);
    both(&mut || of_first = first.take().map(|task| task()), &mut || of_second = second.take().map(|task| task()));
    of_first.zip(of_second).expect("both tasks have run")
}

/// For work that is shared out many times over. From outside the pool, each time would put one thread to sleep and wake
/// another, and an area would go now to one core and now to the next.
pub fn within_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    join(work, || ()).0
}

pub fn map<'a, I: Sync, T: Send>(items: &'a [I], value: impl Fn(&'a I) -> T + Sync) -> Vec<T> {
    numbered(items.len(), 1, |index| value(&items[index]))
}

/// As [`map`], with items that are used up.
pub fn map_owned<I: Send, T: Send>(items: Vec<I>, value: impl Fn(I) -> T + Sync) -> Vec<T> {
    numbered_owned(items, 1, |_, item| value(item))
}

/// The same, given each item's position too. A thread takes at least `least` at a time.
pub fn numbered_owned<I: Send, T: Send>(items: Vec<I>, least: usize, value: impl Fn(usize, I) -> T + Sync) -> Vec<T> {
    let mut slots: Vec<(Option<I>, Option<T>)> = items.into_iter().map(|item| (Some(item), None)).collect();
    change(&mut slots, least, |index, (item, made)| *made = item.take().map(|item| value(index, item)));
    slots.into_iter().map(|(_, made)| made.expect("every slot is filled")).collect()
}

/// The value of each run of `length` items.
pub fn map_blocks<I: Sync, T: Send>(items: &[I], length: usize, value: impl Fn(&[I]) -> T + Sync) -> Vec<T> {
    let block = |nth: usize| &items[nth * length..items.len().min((nth + 1) * length)];
    numbered(items.len().div_ceil(length), 1, |nth| value(block(nth)))
}

/// The error is that of the first item that fails, whichever thread meets one first.
pub fn try_each<I: Sync, E: Send>(items: &[I], work: impl Fn(&I) -> Result<(), E> + Sync) -> Result<(), E> {
    map(items, work).into_iter().collect()
}

/// The values at 0, 1 and so on. A thread takes at least `least` at a time.
pub fn numbered<T: Send>(count: usize, least: usize, value: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let mut slots: Vec<Option<T>> = Vec::with_capacity(count);
    slots.resize_with(count, || None);
    change(&mut slots, least, |index, slot| *slot = Some(value(index)));
    slots.into_iter().map(|slot| slot.expect("every slot is filled")).collect()
}

/// `change` is given each item with its position. A thread takes at least `least` at a time.
pub fn change<T: Send>(items: &mut [T], least: usize, change: impl Fn(usize, &mut T) + Sync) {
    change_runs(items, least, |start, run| (start..).zip(run).for_each(|(index, item)| change(index, item)));
}

/// The same, given all that a thread takes at a time, with the position of the first.
pub fn change_runs<T: Send>(items: &mut [T], least: usize, change: impl Fn(usize, &mut [T]) + Sync) {
    let least = least.max(items.len() / (PIECES_PER_THREAD * rayon::current_num_threads())).max(1);
    in_halves(items, 0, least, &change);
}

fn in_halves<T: Send>(items: &mut [T], start: usize, least: usize, change: &(dyn Fn(usize, &mut [T]) + Sync)) {
    let half = items.len() / 2;
    if half < least {
        return change(start, items);
    }
    let (earlier, later) = items.split_at_mut(half);
    both(&mut || in_halves(earlier, start, least, change), &mut || in_halves(later, start + half, least, change));
}

#[inline(never)]
fn both(first: Task, second: Task) {
    rayon::join(first, second);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_item_is_worked_once_and_keeps_its_place() {
        let threads = rayon::ThreadPoolBuilder::new().num_threads(5).build().unwrap();
        for count in [0, 1, 2, 3, 31, 32, 1001] {
            for least in [0, 1, 16, 5000] {
                let mut squares = threads.install(|| numbered(count, least, |index| index * index));
                threads.install(|| change(&mut squares, least, |index, square| *square += index));
                assert_eq!(squares, (0..count).map(|index| index * (index + 1)).collect::<Vec<_>>());
            }
        }
        assert_eq!(map_blocks(&[1, 2, 3, 4, 5], 2, |block| block.iter().sum::<i32>()), [3, 7, 5]);
        assert_eq!(map_owned(vec![1, 2, 3], |item| -item), [-1, -2, -3]);
        assert_eq!(try_each(&[1, 2, 3], |&item| if item > 1 { Err(item) } else { Ok(()) }), Err(2));
        assert_eq!(join(|| "first", || 2), ("first", 2));
    }
}
