//! Chinese remaindering of many integers at once.

use super::Field;
use crate::algebra::Int;
use crate::budget::tick;

/// The integers nearest to zero that have all the images seen so far.
pub struct Remainders {
    pub values: Vec<Int>,
    pub modulus: Int,
}

impl Default for Remainders {
    fn default() -> Self {
        Remainders { values: Vec::new(), modulus: Int::ONE }
    }
}

impl Remainders {
    /// Values that are new were zero in the earlier images.
    pub fn add(&mut self, field: Field, images: &[u64]) {
        tick(2 * images.len() as u64);
        self.values.resize(images.len(), Int::ZERO);
        let inverse = field.inverse(field.int(&self.modulus));
        for (value, &image) in self.values.iter_mut().zip(images) {
            let error = field.sub(image, field.int(value));
            if error != 0 {
                *value += &(&self.modulus * &field.lift(field.mul(error, inverse)));
            }
        }
        self.modulus *= &field.prime.into();
    }

    /// Whether the values are so far below the modulus that they are probably final.
    pub fn look_settled(&self) -> bool {
        self.values.iter().all(|value| value.bits() + 16 < self.modulus.bits())
    }
}
