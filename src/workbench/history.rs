//! The history tree. Nothing is ever removed from it: a step after an undo starts a branch.

use std::sync::Arc;

/// Nodes are numbered as they are made, so a parent's number is below its children's.
#[derive(Debug)]
pub struct History<T> {
    links: Vec<Link<T>>,
    current: usize,
}

#[derive(Debug)]
struct Link<T> {
    value: Arc<T>,
    parent: Option<usize>,
    /// The child that a redo goes to: the one visited last.
    redo: Option<usize>,
}

impl<T> Clone for History<T> {
    fn clone(&self) -> Self {
        let copy = |link: &Link<T>| Link { value: link.value.clone(), ..*link };
        History { links: self.links.iter().map(copy).collect(), current: self.current }
    }
}

impl<T> History<T> {
    pub fn new(root: T) -> Self {
        History {
            links: vec![Link { value: Arc::new(root), parent: None, redo: None }],
            current: 0,
        }
    }

    /// From each node's value, parent and redo target, if they make a tree.
    pub fn from_links(
        links: Vec<(T, Option<usize>, Option<usize>)>,
        current: usize,
    ) -> Option<Self> {
        let link = |(value, parent, redo)| Link { value: Arc::new(value), parent, redo };
        let links: Vec<Link<T>> = links.into_iter().map(link).collect();
        let is_sound = |(n, link): (usize, &Link<T>)| {
            link.parent.map_or(n == 0, |parent| parent < n && links[parent].redo.is_some())
                && link.redo.is_none_or(|child| {
                    links.get(child).is_some_and(|child| child.parent == Some(n))
                })
        };
        (current < links.len() && links.iter().enumerate().all(is_sound))
            .then_some(History { links, current })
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
        self.links.push(Link { value: Arc::new(value), parent: Some(self.current), redo: None });
        self.links[self.current].redo = Some(self.len() - 1);
        self.current = self.len() - 1;
    }

    /// Moves to node `n`, if there is one. Redos from above it will lead back to it.
    pub fn go_to(&mut self, n: usize) -> Option<()> {
        self.links.get(n)?;
        for pair in self.path(n).windows(2) {
            self.links[pair[0]].redo = Some(pair[1]);
        }
        self.current = n;
        Some(())
    }

    /// From the root down to `n`.
    pub fn path(&self, n: usize) -> Vec<usize> {
        let mut path: Vec<usize> = std::iter::successors(Some(n), |&n| self.parent(n)).collect();
        path.reverse();
        path
    }

    fn children(&self) -> Vec<Vec<usize>> {
        let mut children = vec![Vec::new(); self.len()];
        for (n, link) in self.links.iter().enumerate() {
            link.parent.into_iter().for_each(|parent| children[parent].push(n));
        }
        children
    }

    pub fn leaves(&self) -> Vec<usize> {
        (0..self.len()).filter(|&n| self.links[n].redo.is_none()).collect()
    }

    /// Every node with the lines that lead to it. A chain is not indented, only a fork.
    pub fn outline(&self) -> Vec<(usize, String)> {
        let children = self.children();
        let mut rows = Vec::new();
        let mut stack = vec![(0, String::new(), String::new())];
        while let Some((n, own, below)) = stack.pop() {
            rows.push((n, own));
            for (i, &child) in children[n].iter().rev().enumerate() {
                let (own, under) = match (children[n].len(), i) {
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
