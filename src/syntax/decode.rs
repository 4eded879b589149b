//! From bytes, as editors save them, to text with `\n` line ends.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::limits::{Limit, MAX_BYTES};

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error(transparent)]
    TooLarge(Limit),
    #[error("this is a binary file; the input is limited to text in UTF-8, UTF-16 or Windows-1252")]
    Binary,
}

pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    if bytes.len() > MAX_BYTES {
        return Err(DecodeError::TooLarge(Limit::Size));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
    let bytes = &bytes[mark..];
    let text = match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        Some(text) => text,
        None if encoding == UTF_8 => by_line(bytes),
        None => return Err(DecodeError::Binary),
    };
    if text.contains('\0') {
        return Err(DecodeError::Binary);
    }
    // DOS tools end a file with Ctrl-Z.
    let text = text.trim_end_matches('\u{1a}');
    Ok(if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into()
    })
}

/// Whether a stream that starts so has two bytes a character.
pub fn is_utf16(start: &[u8]) -> bool {
    matches!(start, [0xfe | 0xff, ..]) || unmarked(start) != UTF_8
}

/// UTF-16 without a mark shows by the zero halves of its ASCII characters.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(512)];
    let zeros = |half| start.iter().skip(half).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if 8 * even.max(odd) <= start.len() => UTF_8,
        (even, odd) if even > odd => UTF_16BE,
        _ => UTF_16LE,
    }
}

/// One legacy comment must not garble the UTF-8 on other lines.
fn by_line(bytes: &[u8]) -> Cow<'_, str> {
    let lines = bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
    let legacy = |line| WINDOWS_1252.decode_without_bom_handling(line).0;
    lines
        .map(|line| str::from_utf8(line).map_or_else(|_| legacy(line), Cow::from))
        .collect::<String>()
        .into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_clean_text() {
        let clean = "# é\nx² > 0\n";
        let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(bytes).collect()
        };
        let marked = format!("\u{feff}{clean}");
        for bytes in [
            marked.clone().into_bytes(),
            wide(&marked, u16::to_le_bytes),
            wide(&marked, u16::to_be_bytes),
            wide(clean, u16::to_le_bytes),
            wide(clean, u16::to_be_bytes),
            b"# \xe9\r\nx\xb2 > 0\r\n".to_vec(),
            b"# \xe9\rx\xc2\xb2 > 0\r".to_vec(),
        ] {
            assert_eq!(decode(&bytes).as_deref(), Ok(clean), "{bytes:?}");
        }
    }

    #[test]
    fn a_binary_file_is_refused() {
        assert_eq!(decode(b"\x7fELF\x02\x01\x01\0\0\0\0\0"), Err(DecodeError::Binary));
    }
}
