//! The variables in a heap, by how much they have had to do with recent conflicts.

/// Each conflict counts this much more than the one before.
const GROWTH: f64 = 1.0 / 0.95;
const HIGHEST: f64 = 1e100;

pub struct Activity {
    scores: Vec<f64>,
    heap: Vec<u32>,
    /// Of each variable in the heap.
    places: Vec<Option<u32>>,
    increment: f64,
}

impl Default for Activity {
    fn default() -> Activity {
        Activity { scores: Vec::new(), heap: Vec::new(), places: Vec::new(), increment: 1.0 }
    }
}

impl Activity {
    pub fn add_variable(&mut self) {
        self.scores.push(0.0);
        self.places.push(None);
        self.insert(self.scores.len() - 1);
    }

    pub fn insert(&mut self, var: usize) {
        if self.places[var].is_none() {
            self.heap.push(var as u32);
            self.raise(self.heap.len() - 1);
        }
    }

    pub fn bump(&mut self, var: usize) {
        self.scores[var] += self.increment;
        self.places[var].into_iter().for_each(|place| self.raise(place as usize));
    }

    pub fn decay(&mut self) {
        self.increment *= GROWTH;
        if self.increment > HIGHEST {
            self.scores.iter_mut().chain([&mut self.increment]).for_each(|own| *own /= HIGHEST);
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        let (top, last) = (*self.heap.first()?, self.heap.pop()?);
        if top != last {
            self.sink(last);
        }
        self.places[top as usize] = None;
        Some(top as usize)
    }

    fn score_at(&self, place: usize) -> f64 {
        self.scores[self.heap[place] as usize]
    }

    fn put(&mut self, place: usize, var: u32) {
        (self.heap[place], self.places[var as usize]) = (var, Some(place as u32));
    }

    fn raise(&mut self, mut place: usize) {
        let (var, score) = (self.heap[place], self.score_at(place));
        while place > 0 && self.score_at((place - 1) / 2) < score {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, var);
    }

    /// From the top.
    fn sink(&mut self, var: u32) {
        let (mut place, score) = (0, self.scores[var as usize]);
        while 2 * place + 1 < self.heap.len() {
            let (left, right) = (2 * place + 1, (2 * place + 2).min(self.heap.len() - 1));
            let child = if self.score_at(right) > self.score_at(left) { right } else { left };
            if self.score_at(child) <= score {
                break;
            }
            self.put(place, self.heap[child]);
            place = child;
        }
        self.put(place, var);
    }
}
