//! Why a formula gets no encoding.

use crate::error::Error;

pub type Encoded<T> = std::result::Result<T, Halt>;

#[derive(Debug)]
pub enum Halt {
    /// It has no finite form, or none that would fit in memory. The deciding engine takes it.
    Unbounded,
    /// It takes more work than this attempt may spend.
    Costly,
    Error(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Halt {
        match error {
            Error::TooLarge | Error::TooLong | Error::TooDeep => Halt::Unbounded,
            other => Halt::Error(other),
        }
    }
}
