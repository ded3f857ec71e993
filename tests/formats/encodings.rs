//! Files as people really save them.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use lowdim::formats::read_from;

use crate::{BAKERY, SPACES, assert_mentions, assert_refused, read, warnings};

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
    packed.write_all(bytes).unwrap();
    packed.finish().unwrap()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

#[track_caller]
fn assert_same(text: &str, variant: &[u8]) {
    let found = read_from(variant, &Default::default()).unwrap();
    assert_eq!(format!("{found:?}"), format!("{:?}", read(text).unwrap()));
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for text in BAKERY.into_iter().chain([SPACES]) {
        for mark in ["", "\u{feff}"] {
            for end in ["\n", "\r\n", "\r", "\r\r\n", "  \n\n"] {
                let saved = format!("{mark}{}", text.trim_end().replace('\n', end));
                let variants: [Vec<u8>; 6] = [
                    saved.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                    saved.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                    saved.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
                    saved.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
                    gzip(saved.as_bytes()),
                    saved.into_bytes(),
                ];
                variants.iter().for_each(|variant| assert_same(text, variant));
            }
        }
    }
}

#[test]
fn spacing_and_case_change_nothing() {
    for text in BAKERY {
        assert_same(text, text.replace(' ', "\t").as_bytes());
        assert_same(text, format!("\n\n{text}\n\u{1a}").as_bytes());
        assert_same(text, text.lines().map(str::trim).collect::<Vec<_>>().join("\n").as_bytes());
        assert_same(text, format!("    {}", text.replace('\n', "\n    ")).as_bytes());
    }
    for text in &BAKERY[1..] {
        assert_same(text, text.to_lowercase().as_bytes());
        assert_same(text, text.replace(' ', "\u{a0}").as_bytes());
    }
}

#[test]
fn a_legacy_code_page_is_read_with_a_warning() {
    for text in BAKERY {
        assert_same(text, &latin1(text));
        assert_mentions(&warnings(latin1(text)), &["line", "not UTF-8"]);
        let (head, tail) = text.split_at(text.find("crêpe").unwrap());
        assert_same(text, &[head.as_bytes(), &latin1(tail)].concat());
    }
    assert_eq!(warnings(latin1(&format!("\\ENCODING=ISO-8859-1\n{}", BAKERY[2]))), "");
}

#[test]
fn gzip_members_are_joined() {
    let (head, tail) = BAKERY[1].as_bytes().split_at(100);
    assert_same(BAKERY[1], &[gzip(head), gzip(tail)].concat());
}

#[test]
fn what_cannot_be_read_is_named() {
    let packed = gzip(BAKERY[0].as_bytes());
    assert_refused(&packed[..packed.len() - 9], &["gzip", "cut short"]);
    assert_refused(b"\xff\xfe{\0\n\0x", &["line 2", "UTF-16"]);
    let huge = [&packed[..10], &vec![0; 2 << 20], &(1_u32 << 31).to_le_bytes()].concat();
    assert_refused(huge, &["gzip", "limit of 1024 MiB"]);
    assert_refused(b"BZh91AY&SY", &["bzip2"]);
    assert_refused(" \n", &["empty"]);
    assert_refused("\nitem,weight\n", &["line 2", "`item,weight`", "not JSON, MPS or CPLEX LP"]);
}

#[test]
fn zeros_after_a_gzip_file_are_padding() {
    let (start, end) = crate::BAKERY[2].as_bytes().split_at(20);
    for padding in [1, 3, 512] {
        let packed = [gzip(start), gzip(end), vec![0; padding]].concat();
        assert_eq!(crate::read(&packed).unwrap().label(2), "crêpe");
        crate::assert_refused([&packed[..], b"more"].concat(), &["gzip"]);
    }
}
