//! Tables that are charged to a job's budget before they grow, so that it fails and is not killed.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;

/// The sweep needs more memory, a longer table or more strands at once than a job may have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Outgrown;

/// The bytes that a job may still take. Its clones share them.
#[derive(Clone)]
pub struct Budget(Rc<Cell<usize>>);

impl Budget {
    pub fn new(bytes: u64) -> Self {
        Self(Rc::new(Cell::new(usize::try_from(bytes).unwrap_or(usize::MAX))))
    }

    /// Takes `bytes` until the job ends.
    pub fn spend(&self, bytes: usize) -> Result<(), Outgrown> {
        self.0.get().checked_sub(bytes).map(|left| self.0.set(left)).ok_or(Outgrown)
    }

    /// Fails unless `bytes` are left.
    pub fn check(&self, bytes: usize) -> Result<(), Outgrown> {
        if bytes <= self.0.get() { Ok(()) } else { Err(Outgrown) }
    }

    pub fn table<T>(&self) -> Table<T> {
        Table { items: Vec::new(), charged: 0, budget: self.clone() }
    }

    pub fn filled<T: Clone>(&self, item: T, len: usize) -> Result<Table<T>, Outgrown> {
        let mut table = self.table();
        table.grow_to(len, item)?;
        Ok(table)
    }
}

/// A `Vec` that gives its memory back to the budget when it is dropped.
pub struct Table<T> {
    items: Vec<T>,
    charged: usize,
    budget: Budget,
}

impl<T> Table<T> {
    /// Makes room for `more` items.
    #[inline]
    pub fn make_room(&mut self, more: usize) -> Result<(), Outgrown> {
        if self.items.capacity() - self.items.len() < more { self.enlarge(more) } else { Ok(()) }
    }

    #[cold]
    fn enlarge(&mut self, more: usize) -> Result<(), Outgrown> {
        // Doubling would waste half of the budget, and large blocks are moved without copying.
        let more = more.max(self.items.len() / 8).max(64);
        // Tables name each other's items in 32 bits.
        let len = u32::try_from(self.items.len() + more).map_err(|_| Outgrown)?;
        let bytes = len as usize * size_of::<T>();
        self.budget.spend(bytes - self.charged)?;
        self.charged = bytes;
        self.items.try_reserve_exact(more).map_err(|_| Outgrown)
    }

    #[inline]
    pub fn push(&mut self, item: T) -> Result<(), Outgrown> {
        self.make_room(1)?;
        self.items.push(item);
        Ok(())
    }

    /// Appends copies of `item`, if there are fewer than `len` items.
    #[inline]
    pub fn grow_to(&mut self, len: usize, item: T) -> Result<(), Outgrown>
    where
        T: Clone,
    {
        if len > self.items.len() {
            self.make_room(len - self.items.len())?;
            self.items.resize(len, item);
        }
        Ok(())
    }

    /// Appends items for which room was made.
    #[inline]
    pub fn extend_within_room(&mut self, items: impl Iterator<Item = T>) {
        self.items.extend(items);
    }

    /// Replaces the items.
    #[inline]
    pub fn assign(&mut self, items: impl ExactSizeIterator<Item = T>) -> Result<(), Outgrown> {
        self.items.clear();
        self.make_room(items.len())?;
        self.items.extend(items);
        Ok(())
    }

    /// Keeps one item in every `stride`.
    pub fn thin(&mut self, stride: usize) {
        let mut places = 0..;
        self.items.retain(|_| places.next().is_some_and(|place| place % stride == 0));
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        self.items.truncate(len);
    }
}

impl<T> Deref for Table<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Table<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

impl<T> Drop for Table<T> {
    fn drop(&mut self) {
        self.budget.0.set(self.budget.0.get() + self.charged);
    }
}
