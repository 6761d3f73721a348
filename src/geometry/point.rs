//! Points of the plane, which double as vectors and as complex numbers.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

/// A point or a vector of the plane.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// The coordinate along the first axis.
    pub x: f64,
    /// The coordinate along the second axis.
    pub y: f64,
}

impl Point {
    /// The origin. In a snapshot, where the observer stands.
    pub const ORIGIN: Self = Self::new(0.0, 0.0);
    /// One unit along the first axis.
    pub const X: Self = Self::new(1.0, 0.0);

    /// The point with these coordinates.
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The point at `radius` from the origin, `angle` radians from the first axis.
    pub fn polar(radius: f64, angle: f64) -> Self {
        // libm gives the same bits on every platform, which std does not promise.
        let (sin, cos) = libm::sincos(angle);
        Self::new(radius * cos, radius * sin)
    }

    /// The dot product.
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// The cross product: positive when `other` is counter-clockwise of `self`.
    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    /// The distance from the origin.
    pub fn length(self) -> f64 {
        self.squared().sqrt()
    }

    /// The distance to `other`.
    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    /// The point halfway to `other`.
    pub fn midpoint(self, other: Self) -> Self {
        (self + other) * 0.5
    }

    /// The point a `share` of the way to `other`.
    pub fn lerp(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }

    /// The vector of this direction with the given length. The origin stays the origin.
    pub fn with_length(self, length: f64) -> Self {
        if self == Self::ORIGIN { self } else { self / self.length() * length }
    }

    /// Turned counter-clockwise about the origin.
    pub fn turned(self, radians: f64) -> Self {
        self.times(Self::polar(1.0, radians))
    }

    /// The angle from the first axis, in radians from −π to π.
    pub fn angle(self) -> f64 {
        libm::atan2(self.y, self.x)
    }

    /// The distance to the segment from `a` to `b`.
    pub fn distance_to_segment(self, a: Self, b: Self) -> f64 {
        let way = b - a;
        let along = (self - a).dot(way);
        if along <= 0.0 {
            self.distance(a)
        } else if along >= way.squared() {
            self.distance(b)
        } else {
            way.cross(self - a).abs() / way.length()
        }
    }

    pub(crate) fn squared(self) -> f64 {
        self.dot(self)
    }

    /// |x| + |y|: at least the length, and at most √2 times it.
    pub(crate) fn taxicab(self) -> f64 {
        self.x.abs() + self.y.abs()
    }

    /// The lesser of each coordinate. Unlike `f64::min`, it is one instruction.
    pub(crate) fn lower(self, other: Self) -> Self {
        let least = |a: f64, b: f64| if b < a { b } else { a };
        Self::new(least(self.x, other.x), least(self.y, other.y))
    }

    /// The greater of each coordinate.
    pub(crate) fn upper(self, other: Self) -> Self {
        let most = |a: f64, b: f64| if b > a { b } else { a };
        Self::new(most(self.x, other.x), most(self.y, other.y))
    }

    /// The product as complex numbers: turns and scales by `other`.
    pub(crate) fn times(self, other: Self) -> Self {
        Self::new(self.x * other.x - self.y * other.y, self.x * other.y + self.y * other.x)
    }

    /// The mirror image in the first axis.
    pub(crate) fn conjugate(self) -> Self {
        Self::new(self.x, -self.y)
    }

    /// The mirror image or itself, with no branch: robots' handedness is a coin toss.
    pub(crate) fn conjugate_if(self, mirrored: bool) -> Self {
        Self::new(self.x, f64::from_bits(self.y.to_bits() ^ u64::from(mirrored) << 63))
    }

    /// Multiplied by 2 to the power `exponent`, which is exact.
    pub(crate) fn ldexp(self, exponent: i32) -> Self {
        Self::new(libm::scalbn(self.x, exponent), libm::scalbn(self.y, exponent))
    }

    /// Equal for exactly the points that coincide.
    pub(crate) fn identity(self) -> [u64; 2] {
        // Adding zero turns -0.0 into 0.0. The rotation spreads round numbers' few bits for hashing.
        [(self.x + 0.0).to_bits().rotate_left(20), (self.y + 0.0).to_bits().rotate_left(20)]
    }

    pub(crate) fn is_finite(self) -> bool {
        self.x.is_finite() && self.y.is_finite()
    }
}

/// The lowest and the highest corner of the box around `points`; the origin twice if there are none.
pub(crate) fn bounds(points: impl IntoIterator<Item = Point>) -> [Point; 2] {
    let mut points = points.into_iter();
    let first = points.next().unwrap_or_default();
    points.fold([first; 2], |[low, high], point| [low.lower(point), high.upper(point)])
}

/// The exponent k for which `length` · 2^−k is in [1/2, 1); 0 for no length.
pub(crate) fn power_of_two_above(length: f64) -> i32 {
    libm::frexp(length).1
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Neg for Point {
    type Output = Self;
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl Div<f64> for Point {
    type Output = Self;
    fn div(self, divisor: f64) -> Self {
        Self::new(self.x / divisor, self.y / divisor)
    }
}

impl AddAssign for Point {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Point {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Sum for Point {
    fn sum<I: Iterator<Item = Self>>(points: I) -> Self {
        points.fold(Self::ORIGIN, Add::add)
    }
}
