//! Walks over the fields of a protocol buffer without copying them.

use prost::encoding::decode_varint;

/// What is wrong with a block, in words that follow "the block".
pub(super) type Damage = &'static str;

pub(super) const GARBLED: Damage = "is garbled";

#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Number(u64),
    Bytes(&'a [u8]),
}

impl<'a> Value<'a> {
    pub fn number(self) -> Result<u64, Damage> {
        match self {
            Self::Number(number) => Ok(number),
            Self::Bytes(_) => Err(GARBLED),
        }
    }

    pub fn bytes(self) -> Result<&'a [u8], Damage> {
        match self {
            Self::Bytes(bytes) => Ok(bytes),
            Self::Number(_) => Err(GARBLED),
        }
    }

    /// Visits the numbers of a repeated field, which may be packed or not.
    pub fn each_number(self, mut visit: impl FnMut(u64) -> Result<(), Damage>) -> Result<(), Damage> {
        match self {
            Self::Number(number) => visit(number),
            Self::Bytes(mut bytes) => {
                while !bytes.is_empty() {
                    visit(varint(&mut bytes)?)?;
                }
                Ok(())
            }
        }
    }
}

fn varint(bytes: &mut &[u8]) -> Result<u64, Damage> {
    decode_varint(bytes).map_err(|_| GARBLED)
}

/// Decodes a `sint64`.
pub(super) fn signed(number: u64) -> i64 {
    (number >> 1) as i64 ^ -((number & 1) as i64)
}

/// Visits each field with its number. The format has no fields of fixed width.
pub(super) fn each_field<'a>(
    mut message: &'a [u8],
    mut visit: impl FnMut(u32, Value<'a>) -> Result<(), Damage>,
) -> Result<(), Damage> {
    while !message.is_empty() {
        let key = u32::try_from(varint(&mut message)?).map_err(|_| GARBLED)?;
        let value = match key & 7 {
            0 => Value::Number(varint(&mut message)?),
            2 => {
                let length = usize::try_from(varint(&mut message)?).map_err(|_| GARBLED)?;
                Value::Bytes(message.split_off(..length).ok_or(GARBLED)?)
            }
            _ => return Err(GARBLED),
        };
        visit(key >> 3, value)?;
    }
    Ok(())
}
