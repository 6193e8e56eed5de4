//! Adds a large batch to a lexicon that stays in use, all at once, with the work on another thread.
//!
//! The batch goes into a *fork* of the lexicon. What the owner writes meanwhile is kept in a
//! journal and replayed on the fork, which then takes the lexicon's place.

use std::mem::{swap, take};

use super::{Combine, Lexicon};
use crate::Result;
use crate::counting::Entries;

/// An owner that keeps clearing the lexicon, or writes faster than a fork can follow, would never
/// let it end. After this many tries the rest is done on the owner's thread.
const MAX_FORKS: usize = 3;
const MAX_REPLAYS: usize = 8;

/// How many entries are copied or written in a few milliseconds.
const QUICK_COPIES: usize = if cfg!(test) { 3 } else { 16 << 10 };
const QUICK_WRITES: usize = if cfg!(test) { 2 } else { 2 << 10 };

/// What `work` is to do next.
enum Work {
    /// For a batch that is large beside the lexicon, the fork starts empty. This is the next page
    /// of the lexicon's entries, or none at their end, when the fork is built.
    Collect(Entries),
    /// For a smaller batch, the fork starts as a copy.
    Apply,
    Replay,
}

struct Fork {
    lexicon: Lexicon,
    work: Work,
    /// The pages so far.
    collected: Entries,
    /// The part of the journal that the fork lacks.
    missed: Entries,
}

impl Fork {
    fn of(target: &Lexicon, batch_len: usize) -> Result<Self> {
        let (lexicon, work) = if target.is_worth_rebuilding(batch_len) {
            (target.empty_like()?, Work::Collect(target.trie.entries(&[], None, QUICK_COPIES)?))
        } else {
            (target.sharing_parts(), Work::Apply)
        };
        Ok(Self { lexicon, work, collected: Entries::default(), missed: Entries::default() })
    }

    /// Takes the page after those collected. It shows the writes to its own keys, and no others.
    fn turn_page(&mut self, target: &Lexicon, journal: &Entries) -> Result<()> {
        let last = self.collected.key(self.collected.len() - 1);
        for (key, change) in journal.iter().filter(|&(key, _)| key <= last) {
            self.missed.push(key, change)?;
        }
        self.work = Work::Collect(target.trie.entries(&[], Some(last), QUICK_COPIES)?);
        Ok(())
    }

    fn work(&mut self, batch: &Entries) -> Result<()> {
        match &self.work {
            Work::Collect(page) if !page.is_empty() => return self.collected.append(page),
            Work::Replay => {}
            Work::Collect(_) | Work::Apply => {
                self.collected.append(batch)?;
                self.lexicon.apply(take(&mut self.collected), Combine::Add)?;
            }
        }
        self.work = Work::Replay;
        self.lexicon.replay(&take(&mut self.missed))
    }
}

pub struct Addition {
    batch: Entries,
    /// What is to replace `batch`, and then what it replaced.
    respelt: Entries,
    fork: Option<Fork>,
    /// Freeing a large lexicon takes long too, so it is left to whoever works on this or drops it.
    stale: Option<Fork>,
    forks: usize,
    replays: usize,
}

impl Addition {
    pub fn new(batch: Entries) -> Self {
        Self { batch, respelt: Entries::default(), fork: None, stale: None, forks: 0, replays: 0 }
    }

    pub fn batch(&self) -> &Entries {
        &self.batch
    }

    pub fn take_batch(&mut self) -> Entries {
        take(&mut self.batch)
    }

    /// Takes the next part of a batch with as many entries, which replaces this one once it is whole.
    pub fn respell(&mut self, part: &Entries) -> Result<()> {
        let len = self.batch.len();
        if self.respelt.is_empty() {
            self.respelt = Entries::with_capacity(len, 2 * self.batch.bytes_before(len))?;
        }
        self.respelt.append(part)?;
        if self.respelt.len() == len {
            swap(&mut self.batch, &mut self.respelt);
        }
        Ok(())
    }

    /// The owner's short step. Says whether the batch is in `target`; if not, `work` is due.
    ///
    /// A target has one addition at a time. Whoever gives one up calls `Lexicon::end_journal`.
    pub fn advance(&mut self, target: &mut Lexicon) -> Result<bool> {
        match (&mut self.fork, target.journal.take()) {
            (Some(fork @ Fork { work: Work::Collect(_), .. }), Some(journal)) => {
                fork.turn_page(target, &journal)?;
            }
            (Some(fork), Some(journal)) => {
                self.replays += 1;
                if self.replays > MAX_REPLAYS || fork.lexicon.takes_quickly(journal.len()) {
                    fork.lexicon.replay(&journal)?;
                    swap(target, &mut fork.lexicon);
                    self.stale = self.fork.take();
                    return Ok(true);
                }
                fork.missed = journal;
            }
            // Without its journal, a fork cannot catch up.
            _ => {
                self.stale = self.fork.take();
                self.forks += 1;
                if self.forks > MAX_FORKS || target.takes_quickly(self.batch.len()) {
                    target.apply(self.take_batch(), Combine::Add)?;
                    return Ok(true);
                }
                self.fork = Some(Fork::of(target, self.batch.len())?);
            }
        }
        target.journal = Some(Entries::default());
        Ok(false)
    }

    /// The long step, for any thread.
    pub fn work(&mut self) -> Result<()> {
        self.stale = None;
        self.fork.as_mut().expect("`advance` asked for work").work(&self.batch)
    }
}

impl Lexicon {
    fn takes_quickly(&self, writes: usize) -> bool {
        let is_rebuild_due = self.speller.as_ref().is_some_and(|it| it.needs_rebuild_after(writes));
        writes <= QUICK_WRITES && (!is_rebuild_due || self.trie.len() <= 4 * QUICK_WRITES)
    }

    /// An empty lexicon with the same settings.
    fn empty_like(&self) -> Result<Self> {
        let speller = self.speller.as_ref().map(|speller| speller.rebuilt(Entries::default()));
        Ok(Self {
            speller: speller.transpose()?.map(Into::into),
            ..Self::counter(self.alphabet.clone())
        })
    }

    /// A copy in O(1), whose parts are shared until either side writes to them.
    fn sharing_parts(&self) -> Self {
        let Self { trie, alphabet, speller, .. } = self;
        Self {
            trie: trie.clone(),
            alphabet: alphabet.clone(),
            speller: speller.clone(),
            journal: None,
        }
    }

    fn replay(&mut self, journal: &Entries) -> Result<()> {
        journal.iter().try_for_each(|(key, change)| self.add(key, change as i64).map(drop))
    }

    pub fn end_journal(&mut self) {
        self.journal = None;
    }
}

/// Notes a change of count, if there is a journal. Without the memory for it, the journal ends.
#[inline]
pub fn record(journal: &mut Option<Entries>, key: &[u8], old: u64, new: u64) {
    if journal.as_mut().is_some_and(|journal| journal.push(key, new.wrapping_sub(old)).is_err()) {
        *journal = None;
    }
}
