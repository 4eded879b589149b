//! A cone both as inequalities and as generators: Motzkin's double description.

use fixedbitset::FixedBitSet;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use crate::algebra::{Int, Sign};
use crate::budget::tick;

pub type Vector = Vec<Int>;

pub fn unit(index: usize, length: usize) -> Vector {
    (0..length).map(|i| i32::from(i == index).into()).collect()
}

pub fn dot(a: &[Int], b: &[Int]) -> Int {
    tick(a.len() as u64);
    a.iter().zip(b).fold(Int::ZERO, |sum, (a, b)| sum + a * b)
}

pub fn primitive(vector: Vector) -> Vector {
    let common = vector.iter().fold(Int::ZERO, |common, c| common.gcd(c)).max(Int::ONE);
    vector.into_iter().map(|c| c / &common).collect()
}

/// `moved`, shifted along `along` onto the plane of the cut. The cut is positive on `along`.
pub fn onto(cut: &[Int], moved: &[Int], along: &[Int]) -> Vector {
    let (a, b) = (dot(cut, along), dot(cut, moved));
    primitive(moved.iter().zip(along).map(|(m, l)| m * &a - l * &b).collect())
}

struct Ray {
    direction: Vector,
    /// The cuts that are zero on it.
    tight: FixedBitSet,
    is_in_shadow: bool,
}

pub struct Cone {
    cuts: Vec<Vector>,
    lines: Vec<Vector>,
    rays: Vec<Ray>,
}

impl Cone {
    pub fn whole(dimension: usize) -> Cone {
        let lines = (0..dimension).map(|index| unit(index, dimension)).collect();
        Cone { cuts: Vec::new(), lines, rays: Vec::new() }
    }

    pub fn first_cut(
        &mut self,
        mut cut_off: impl FnMut(&[Int]) -> Option<Vector>,
    ) -> Option<Vector> {
        let both_ways = |line: &Vector| [line.clone(), line.iter().map(|c| -c).collect()];
        let on_line = self.lines.iter().flat_map(both_ways).find_map(|line| cut_off(&line));
        on_line.or_else(|| {
            self.rays.iter_mut().rev().filter(|ray| !ray.is_in_shadow).find_map(|ray| {
                let cut = cut_off(&ray.direction);
                ray.is_in_shadow = cut.is_none();
                cut
            })
        })
    }

    pub fn cut(&mut self, cut: Vector) {
        match self.lines.iter().position(|line| !dot(&cut, line).is_zero()) {
            Some(index) => self.halve_line(&cut, index),
            None => self.cut_rays(&cut),
        }
        for ray in self.rays.iter_mut().filter(|ray| dot(&cut, &ray.direction).is_zero()) {
            ray.tight.grow_and_insert(self.cuts.len());
        }
        self.cuts.push(cut);
    }

    pub fn into_rays(self) -> impl Iterator<Item = Vector> {
        self.rays.into_iter().map(|ray| ray.direction)
    }

    /// A cut that is no facet touches only rays that some other cut touches too.
    pub fn into_facets(self) -> impl Iterator<Item = Vector> {
        let touched = |cut: usize| -> FixedBitSet {
            tick((self.rays.len() + 2 * self.cuts.len()) as u64);
            (0..self.rays.len()).filter(|&i| self.rays[i].tight.contains(cut)).collect()
        };
        let faces: Vec<FixedBitSet> = (0..self.cuts.len()).map(touched).collect();
        let is_facet = move |index: usize| {
            faces.iter().filter(|other| faces[index].is_subset(other)).nth(1).is_none()
        };
        self.cuts
            .into_iter()
            .enumerate()
            .filter(move |(index, _)| is_facet(*index))
            .map(|(_, cut)| cut)
    }

    fn halve_line(&mut self, cut: &[Int], index: usize) {
        let line = self.lines.remove(index);
        let sign = dot(cut, &line).signum();
        let direction: Vector = line.into_iter().map(|c| c * &sign).collect();
        self.lines.iter_mut().for_each(|line| *line = onto(cut, line, &direction));
        for ray in &mut self.rays {
            (ray.direction, ray.is_in_shadow) = (onto(cut, &ray.direction, &direction), false);
        }
        self.rays.push(Ray {
            direction,
            tight: (0..self.cuts.len()).collect(),
            is_in_shadow: false,
        });
    }

    /// Each edge that crosses the plane gives a ray. Two rays span an edge if no third is on all the
    /// cuts that they share.
    fn cut_rays(&mut self, cut: &[Int]) {
        let values: Vec<Int> = self.rays.iter().map(|ray| dot(cut, &ray.direction)).collect();
        let side = |sign| {
            self.rays
                .iter()
                .zip(&values)
                .filter(move |(_, value)| value.sign() == sign)
                .map(|(ray, _)| ray)
        };
        let inside: Vec<&Ray> = side(Sign::Positive).collect();
        let shared = (cut.len() - self.lines.len()).saturating_sub(2);
        let mut new = Vec::new();
        for out in side(Sign::Negative) {
            tick(2 * self.rays.len() as u64);
            // Only such a ray can be on an edge with it, or be the third.
            let is_near = |ray: &&Ray| out.tight.intersection_count(&ray.tight) >= shared;
            let near: Vec<&Ray> = self.rays.iter().filter(is_near).collect();
            for within in inside.iter().copied().filter(is_near) {
                tick(near.len() as u64);
                let tight = &out.tight & &within.tight;
                if near.iter().filter(|ray| tight.is_subset(&ray.tight)).nth(2).is_none() {
                    new.push(Ray {
                        direction: onto(cut, &out.direction, &within.direction),
                        tight,
                        is_in_shadow: false,
                    });
                }
            }
        }
        let mut values = values.into_iter();
        self.rays.retain(|_| !values.next().is_some_and(|value| value.is_negative()));
        self.rays.extend(new);
    }
}
