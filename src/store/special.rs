//! Variables whose value is worked out when they are read.

use std::time::{Instant, SystemTime};

use super::{Declaration, Type};
use crate::hash::random_bits;
use crate::number::Number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Special {
    Random,
    Seconds,
    EpochSeconds,
    EpochRealtime,
    Status,
    ArgumentCount,
    ProcessId,
}

impl Special {
    /// The special variable of that name. `status` and `ARGC` are added by scripts alone, so as
    /// not to take everyday names from a host.
    pub(super) fn named(name: &str) -> Option<Special> {
        Some(match name {
            "RANDOM" => Special::Random,
            "SECONDS" => Special::Seconds,
            "EPOCHSECONDS" => Special::EpochSeconds,
            "EPOCHREALTIME" => Special::EpochRealtime,
            "?" => Special::Status,
            "#" => Special::ArgumentCount,
            "$" => Special::ProcessId,
            _ => return None,
        })
    }

    pub(super) fn declaration(self) -> Declaration {
        match self {
            Special::Random | Special::Seconds => Declaration::new(Type::Integer),
            Special::EpochRealtime => Declaration::new(Type::Float).with_decimals(0).read_only(),
            _ => Declaration::new(Type::Integer).read_only(),
        }
    }
}

/// The state behind `RANDOM` and `SECONDS`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sources {
    random: u64,
    started: Instant,
    seconds_at_start: f64,
}

impl Default for Sources {
    fn default() -> Sources {
        Sources { random: random_bits(), started: Instant::now(), seconds_at_start: 0.0 }
    }
}

impl Sources {
    /// The top 15 bits of a 64-bit linear congruential generator, with Knuth's constants.
    pub(super) fn random(&mut self) -> i64 {
        self.random =
            self.random.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.random >> 49) as i64
    }

    pub(super) fn seconds(&self) -> f64 {
        self.seconds_at_start + self.started.elapsed().as_secs_f64()
    }

    pub(super) fn epoch() -> f64 {
        SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64()
    }

    pub(super) fn assign(&mut self, special: Special, number: Number) {
        if special == Special::Random {
            self.random = number.to_i64() as u64;
        } else {
            (self.started, self.seconds_at_start) = (Instant::now(), number.to_f64());
        }
    }
}
