//! The memory account. Whatever grows with the model or the search is booked here before it is allocated.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::{Halt, Workspace, system};

/// What can be booked between two questions to the system.
const PROBE_STEP: usize = 16 << 20;
/// What the system must have to spare: a step, and room for what is too small to book.
const PROBE_MARGIN: usize = 3 * PROBE_STEP;

pub(super) struct Account<'a> {
    limit: usize,
    booked: Arc<AtomicUsize>,
    /// The system had room for this much when it was last asked.
    available: AtomicUsize,
    workspace: Option<&'a Workspace>,
}

impl<'a> Account<'a> {
    pub(super) fn new(limit: usize, workspace: Option<&'a Workspace>) -> Self {
        workspace.inspect(|workspace| workspace.trim(limit));
        Self { limit, booked: Arc::default(), available: AtomicUsize::new(PROBE_STEP), workspace }
    }

    pub(super) fn left(&self) -> usize {
        self.limit.saturating_sub(self.booked.load(Relaxed))
    }

    pub(super) fn reserve(&self, bytes: usize) -> Result<Reservation<'_>, Halt> {
        let mut reservation = Reservation { account: self, bytes: 0 };
        reservation.grow(bytes)?;
        Ok(reservation)
    }

    pub(super) fn renew(&self, lease: &mut Lease, bytes: usize) -> Result<(), Halt> {
        if !lease.booked.as_ref().is_some_and(|booked| Arc::ptr_eq(booked, &self.booked)) {
            *lease = Lease { booked: Some(Arc::clone(&self.booked)), bytes: 0 };
        }
        match bytes.checked_sub(lease.bytes) {
            Some(more) => std::mem::forget(self.reserve(more)?),
            None => _ = self.booked.fetch_sub(lease.bytes - bytes, Relaxed),
        }
        lease.bytes = bytes;
        Ok(())
    }

    /// Asks whether the system has room for `bytes` more, which bring the account to `total`. Most
    /// containers abort when an allocation fails, so the booking fails in their place.
    #[cold]
    fn probe(&self, bytes: usize, total: usize) -> Result<(), Halt> {
        // The share of the total covers what is booked but not yet touched.
        if !system::has_room_for(bytes.saturating_add(PROBE_MARGIN + total / 8)) {
            return Err(Halt::MemoryLimit);
        }
        self.available.fetch_max(total.saturating_add(PROBE_STEP), Relaxed);
        Ok(())
    }
}

/// Bytes booked against the memory limit, and given back on drop.
pub struct Reservation<'a> {
    account: &'a Account<'a>,
    bytes: usize,
}

impl Reservation<'_> {
    /// Books `bytes` more.
    pub fn grow(&mut self, bytes: usize) -> Result<(), Halt> {
        let Account { limit, booked, available, .. } = self.account;
        let before = booked
            .fetch_update(Relaxed, Relaxed, |now| now.checked_add(bytes).filter(|sum| sum <= limit))
            .map_err(|_| Halt::MemoryLimit)?;
        self.bytes += bytes;
        if before + bytes > available.load(Relaxed) {
            self.account.probe(bytes, before + bytes)?;
        }
        Ok(())
    }
}

impl Drop for Reservation<'_> {
    fn drop(&mut self) {
        self.account.booked.fetch_sub(self.bytes, Relaxed);
    }
}

/// A booking for memory that may outlive its solve, such as a cache. Each solve that uses the
/// memory renews the lease, and dropping it gives the bytes back to the last one.
#[derive(Debug, Default)]
pub(crate) struct Lease {
    booked: Option<Arc<AtomicUsize>>,
    bytes: usize,
}

impl Lease {
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.booked.as_ref().inspect(|booked| _ = booked.fetch_sub(self.bytes, Relaxed));
    }
}

/// A vector whose capacity is booked, and for which a failed allocation is a [`Halt`].
pub struct Buffer<'a, T> {
    items: Vec<T>,
    reservation: Reservation<'a>,
}

impl<'a, T> Buffer<'a, T> {
    pub(super) fn new(account: &'a Account<'a>) -> Self {
        Self { items: Vec::new(), reservation: Reservation { account, bytes: 0 } }
    }

    /// Makes room for `additional` more items, and returns the vector to be filled that far.
    #[inline]
    pub fn room_for(&mut self, additional: usize) -> Result<&mut Vec<T>, Halt> {
        if self.items.capacity() - self.items.len() < additional {
            self.grow(additional)?;
        }
        Ok(&mut self.items)
    }

    #[cold]
    fn grow(&mut self, additional: usize) -> Result<(), Halt> {
        let (len, capacity) = (self.items.len(), self.items.capacity());
        let wanted = len.saturating_add(additional).max(capacity + capacity / 2).max(4);
        let account = self.reservation.account;
        if let Some(workspace) = account.workspace
            && let Some(mut spare) = workspace.take::<T>(wanted, account.left())
        {
            self.reservation.grow((spare.capacity() - capacity) * size_of::<T>())?;
            spare.append(&mut self.items);
            workspace.keep(std::mem::replace(&mut self.items, spare), account.limit);
            return Ok(());
        }
        self.reservation.grow((wanted - capacity).saturating_mul(size_of::<T>()))?;
        self.items.try_reserve_exact(wanted - len).map_err(|_| Halt::MemoryLimit)
    }

    /// Appends an item.
    #[inline]
    pub fn push(&mut self, item: T) -> Result<(), Halt> {
        self.room_for(1)?.push(item);
        Ok(())
    }

    /// Grows with copies of `value`, or shrinks, to `len` items.
    pub fn resize(&mut self, len: usize, value: T) -> Result<(), Halt>
    where
        T: Clone,
    {
        self.room_for(len.saturating_sub(self.items.len()))?.resize(len, value);
        Ok(())
    }

    /// Keeps the first `len` items, and the capacity.
    pub fn truncate(&mut self, len: usize) {
        self.items.truncate(len);
    }
}

impl<T> Drop for Buffer<'_, T> {
    fn drop(&mut self) {
        let Account { workspace, limit, .. } = self.reservation.account;
        workspace.inspect(|workspace| workspace.keep(std::mem::take(&mut self.items), *limit));
    }
}

impl<T> Deref for Buffer<'_, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Buffer<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}
