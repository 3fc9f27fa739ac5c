//! The datasheet's integer formulas, from a raw sample to physical units.

use std::num::Wrapping;

use crate::chip::{HumidityTrimView, SampleView, TrimView};

#[derive(Debug, PartialEq)]
pub struct Weather {
    /// In hundredths of a degree Celsius.
    pub temperature: i32,
    /// In 256ths of a pascal.
    pub pressure: u32,
    /// In 1,024ths of a percent.
    pub humidity: u32,
}

pub struct Calibration {
    pub trim: TrimView,
    pub humidity_trim: HumidityTrimView,
}

/// A damaged calibration must give a wrong number, and no panic.
type Number = Wrapping<i64>;

fn n(value: impl Into<i64>) -> Number {
    Wrapping(value.into())
}

impl Calibration {
    /// `None` if the calibration would divide by zero, as a blank one does.
    pub fn apply(&self, sample: &SampleView) -> Option<Weather> {
        let fine = self.fine_temperature(n(sample.temperature()));
        Some(Weather {
            temperature: ((fine * n(5) + n(128)) >> 8).0 as i32,
            pressure: self.pressure(n(sample.pressure()), fine)?.0 as u32,
            humidity: self.humidity(n(sample.humidity()), fine).0 as u32,
        })
    }

    fn fine_temperature(&self, raw: Number) -> Number {
        let (t1, t2, t3) = (n(self.trim.t1()), n(self.trim.t2()), n(self.trim.t3()));
        let (linear, root) = ((raw >> 3) - (t1 << 1), (raw >> 4) - t1);
        ((linear * t2) >> 11) + ((((root * root) >> 12) * t3) >> 14)
    }

    fn pressure(&self, raw: Number, fine: Number) -> Option<Number> {
        let [p2, p3, p4, p5, p6, p7, p8, p9] = self.trim.p2_to_p9().to_array().map(n);
        let t = fine - n(128_000);
        let offset = t * t * p6 + ((t * p5) << 17) + (p4 << 35);
        let scale = (((n(1) << 47) + ((t * t * p3) >> 8) + ((t * p2) << 12)) * n(self.trim.p1())) >> 33;
        let p = n(((((n(1 << 20) - raw) << 31) - offset) * n(3125)).0.checked_div(scale.0)?);
        Some(((p + ((p9 * (p >> 13) * (p >> 13)) >> 25) + ((p8 * p) >> 19)) >> 8) + (p7 << 4))
    }

    fn humidity(&self, raw: Number, fine: Number) -> Number {
        let (trim, t) = (&self.humidity_trim, fine - n(76_800));
        let level = ((raw << 14) - (n(trim.h4()) << 20) - n(trim.h5()) * t + n(1 << 14)) >> 15;
        let drift = (((t * n(trim.h6())) >> 10) * (((t * n(trim.h3())) >> 11) + n(1 << 15))) >> 10;
        let h = level * (((drift + n(1 << 21)) * n(trim.h2()) + n(1 << 13)) >> 14);
        (h - (((((h >> 15) * (h >> 15)) >> 7) * n(self.trim.h1())) >> 4)).clamp(n(0), n(100 << 22)) >> 12
    }
}
