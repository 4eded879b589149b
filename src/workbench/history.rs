//! The history tree. Nothing is ever removed from it: a step after an undo starts a branch.

use std::sync::Arc;

use rpds::VectorSync;

/// Nodes are numbered as they are made, so a parent's number is below its children's. Every command
/// works on a copy, so copies share their nodes.
#[derive(Debug)]
pub struct History<T> {
    links: VectorSync<Link<T>>,
    current: usize,
}

#[derive(Debug)]
struct Link<T> {
    value: Arc<T>,
    parent: Option<usize>,
    /// The child that a redo goes to: the one visited last.
    redo: Option<usize>,
    /// Its latest child, and the sibling that was made before it.
    youngest: Option<usize>,
    elder: Option<usize>,
}

impl<T> Clone for Link<T> {
    fn clone(&self) -> Self {
        Link { value: self.value.clone(), ..*self }
    }
}

impl<T> Clone for History<T> {
    fn clone(&self) -> Self {
        History { links: self.links.clone(), current: self.current }
    }
}

impl<T> History<T> {
    pub fn new(root: T) -> Self {
        let mut history = History { links: VectorSync::new_sync(), current: 0 };
        history.add(root, None, None);
        history
    }

    /// From each node's value, parent and redo target, if they make a tree.
    pub fn from_links(
        links: Vec<(T, Option<usize>, Option<usize>)>,
        current: usize,
    ) -> Option<Self> {
        let is_sound = |(n, (_, parent, redo)): (usize, &(T, Option<usize>, Option<usize>))| {
            parent.map_or(n == 0, |parent| parent < n && links[parent].2.is_some())
                && redo.is_none_or(|child| links.get(child).is_some_and(|child| child.1 == Some(n)))
        };
        if current >= links.len() || !links.iter().enumerate().all(is_sound) {
            return None;
        }
        let mut history = History { links: VectorSync::new_sync(), current };
        links.into_iter().for_each(|(value, parent, redo)| history.add(value, parent, redo));
        Some(history)
    }

    fn add(&mut self, value: T, parent: Option<usize>, redo: Option<usize>) {
        let n = self.len();
        let elder = parent.and_then(|parent| self.links[parent].youngest.replace(n));
        self.links.push_back_mut(Link {
            value: Arc::new(value),
            parent,
            redo,
            youngest: None,
            elder,
        });
    }

    pub fn len(&self) -> usize {
        self.links.len()
    }

    pub fn position(&self) -> usize {
        self.current
    }

    pub fn current(&self) -> &T {
        self.node(self.current)
    }

    pub fn node(&self, n: usize) -> &T {
        &self.links[n].value
    }

    pub fn parent(&self, n: usize) -> Option<usize> {
        self.links[n].parent
    }

    pub fn redo_target(&self, n: usize) -> Option<usize> {
        self.links[n].redo
    }

    /// Adds a child of the current node, and moves to it.
    pub fn push(&mut self, value: T) {
        self.add(value, Some(self.current), None);
        self.go_to(self.len() - 1);
    }

    /// Moves to node `n`, if there is one. Redos from above it will lead back to it.
    pub fn go_to(&mut self, n: usize) -> Option<()> {
        self.links.get(n)?;
        // Above the fork they lead this way already.
        let (fork, mut child) = (self.fork(self.current, n), n);
        while let Some(parent) = self.parent(child).filter(|_| child != fork) {
            (self.links[parent].redo, child) = (Some(child), parent);
        }
        self.current = n;
        Some(())
    }

    /// The last node that leads to both.
    pub fn fork(&self, mut a: usize, mut b: usize) -> usize {
        while a != b {
            (a, b) = (a.min(b), self.parent(a.max(b)).unwrap_or(0));
        }
        a
    }

    /// From `n` up to the root.
    pub fn ancestors(&self, n: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(n), |&n| self.parent(n))
    }

    /// From the root down to `n`.
    pub fn path(&self, n: usize) -> Vec<usize> {
        let mut path: Vec<usize> = self.ancestors(n).collect();
        path.reverse();
        path
    }

    /// The latest first.
    pub fn children(&self, n: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.links[n].youngest, |&child| self.links[child].elder)
    }

    pub fn leaves(&self) -> Vec<usize> {
        (0..self.len()).filter(|&n| self.links[n].redo.is_none()).collect()
    }

    /// Every node with the lines that lead to it. A chain is not indented, only a fork.
    pub fn outline(&self) -> Vec<(usize, String)> {
        let mut rows = Vec::new();
        let mut stack = vec![(0, String::new(), String::new())];
        while let Some((n, own, below)) = stack.pop() {
            rows.push((n, own));
            let count = self.children(n).count();
            for (i, child) in self.children(n).enumerate() {
                let (own, under) = match (count, i) {
                    (1, _) => ("", ""),
                    (_, 0) => ("└ ", "  "),
                    _ => ("├ ", "│ "),
                };
                stack.push((child, format!("{below}{own}"), format!("{below}{under}")));
            }
        }
        rows
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn forked() -> History<char> {
        let mut history = History::new('r');
        history.push('a');
        history.push('b');
        history.go_to(0);
        history.push('c');
        history
    }

    #[test]
    fn a_step_after_an_undo_keeps_the_old_branch() {
        let history = forked();
        assert_eq!(history.leaves(), [2, 3]);
        let rows =
            history.outline().into_iter().map(|(n, lines)| format!("{lines}{}", history.node(n)));
        assert_eq!(rows.collect::<Vec<_>>(), ["r", "├ a", "│ b", "└ c"]);
    }

    #[test]
    fn redo_follows_the_branch_visited_last() {
        let mut history = forked();
        assert_eq!(history.redo_target(0), Some(3));
        history.go_to(2);
        assert_eq!(history.redo_target(0), Some(1));
        assert_eq!((history.go_to(9), history.position()), (None, 2));
    }
}
