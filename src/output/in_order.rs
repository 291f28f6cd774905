//! Making the blocks of a file on all cores, and writing them in order.

use std::sync::mpsc::channel;
use std::sync::{Mutex, PoisonError};

use crate::parallel;

/// Each thread makes a block, waits for its turn, and hands it to `take` while it is still in the processor's cache.
///
/// `make` must not start parallel work of its own: its thread could then take up a later block, and wait for itself.
pub fn in_order<B: Sync, M: Default>(
    blocks: &[B],
    make: impl Fn(&B, &mut M) + Sync,
    take: impl FnMut(&B, &M) -> std::io::Result<()> + Send,
) -> std::io::Result<()> {
    // `take` itself is passed from block to block. If one fails, the chain breaks and all stop.
    let (first, turn) = channel();
    drop(first.send(take));
    let queue = Mutex::new((blocks.iter(), turn));
    let next = || {
        let (blocks, last_turn) = &mut *queue.lock().unwrap_or_else(PoisonError::into_inner);
        let block = blocks.next()?;
        let (pass_on, next_turn) = channel();
        Some((block, std::mem::replace(last_turn, next_turn), pass_on))
    };
    let threads = vec![(); rayon::current_num_threads().min(blocks.len())];
    parallel::try_each(&threads, |()| {
        let mut made = M::default();
        while let Some((block, turn, pass_on)) = next() {
            make(block, &mut made);
            let Ok(mut take) = turn.recv() else { break };
            take(block, &made)?;
            drop(pass_on.send(take));
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_come_in_order_until_one_fails() {
        let blocks: Vec<u32> = (0..500).collect();
        let mut taken = Vec::new();
        let take = |_: &u32, &square: &u32| {
            taken.push(square);
            if square == 90_000 { Err(std::io::Error::other("full")) } else { Ok(()) }
        };
        let threads = rayon::ThreadPoolBuilder::new().num_threads(7).build().unwrap();
        let outcome = threads.install(|| in_order(&blocks, |block, square| *square = block * block, take));
        assert_eq!(outcome.unwrap_err().to_string(), "full");
        assert_eq!(taken, (0..=300).map(|block| block * block).collect::<Vec<u32>>());
    }
}
