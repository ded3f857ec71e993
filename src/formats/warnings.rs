//! Notes on the places in a file that other solvers may read differently.

/// A file that repeats a habit on every line gets this many notes.
const MOST: usize = 10;

#[derive(Clone, Default)]
pub(super) struct Warnings {
    notes: Vec<String>,
    left_out: usize,
}

impl Warnings {
    pub(super) fn push(&mut self, line: usize, note: impl FnOnce() -> String) {
        if self.notes.len() < MOST {
            self.notes.push(format!("line {line}: {}", note()));
        } else {
            self.left_out += 1;
        }
    }

    /// A note on the whole file, which is never left out.
    pub(super) fn push_first(&mut self, note: String) {
        self.notes.insert(0, note);
    }

    pub(super) fn send(&self, warn: &dyn Fn(&str)) {
        self.notes.iter().for_each(|note| warn(note));
        if self.left_out > 0 {
            warn(&format!("{} more warnings are left out", self.left_out));
        }
    }
}
