//! XMIT files, which are made here by the layouts in z/OS TSO/E Customization ("Format of transmitted
//! data") and DFSMSdfp Utilities ("Unload partitioned data set format"), and plain downloads.

use std::fs;
use std::path::Path;

use rexx_datasets::{Catalogue, Name};
use rexx_language::{Charset, CodePage};
use rexx_utilities::import::{Download, Hints};

fn ebcdic(text: &str) -> Vec<u8> {
    let charset = Charset::Ebcdic(CodePage::OPEN_SYSTEMS);
    charset.to_codes(&charset.from_text(text.as_bytes())).into_owned()
}

fn halfword(number: usize) -> [u8; 2] {
    u16::try_from(number).unwrap().to_be_bytes()
}

fn segments(record: &[u8], flag: u8) -> Vec<u8> {
    let (mut bytes, count) = (Vec::new(), record.chunks(253).count());
    for (index, data) in record.chunks(253).enumerate() {
        let place = if index == 0 { 0x80 } else { 0 } | if index + 1 == count { 0x40 } else { 0 };
        bytes.extend([data.len() as u8 + 2, place | flag].iter().chain(data));
    }
    bytes
}

fn unit(key: usize, values: &[&[u8]]) -> Vec<u8> {
    let pieces = values.iter().flat_map(|value| [&halfword(value.len()), *value].concat());
    [halfword(key), halfword(values.len())].concat().into_iter().chain(pieces).collect()
}

/// Of fixed records of 8 bytes.
fn xmit(utility: &str, records: &[Vec<u8>]) -> Vec<u8> {
    let control = |name, rest: &[u8]| segments(&[&ebcdic(name), rest].concat(), 0x20);
    let description = [
        vec![0, 0, 0, 1],
        unit(0x1028, &[&ebcdic(utility)]),
        unit(0x0042, &[&[8]]),
        unit(0x0049, &[&[0x90, 0]]),
        unit(0x0002, &[&ebcdic("SENDER"), &ebcdic("DATA")]),
    ];
    let data = records.iter().flat_map(|record| segments(record, 0)).collect();
    let parts = [
        control("INMR01", &[]),
        control("INMR02", &description.concat()),
        control("INMR03", &[]),
        data,
        control("INMR06", &[]),
    ];
    parts.concat()
}

/// The members lie in the opposite order to that of the directory. The first has statistics.
fn library(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut header = [&b"\0\xCA\x6D\x0F\x02\0\0\x50\0\x08\x90"[..], &[0; 45]].concat();
    header[27] = 15;
    let extents = [&[0; 22][..], &[0, 7, 0, 3, 0, 9, 0, 0, 0, 30], &[0; 244]].concat();
    let statistics = [
        &b"\x01\x02\0\x05\x01\x24\x06\x0F\x01\x25\x36\x5F\x23\x59\0\x02\0\x01\0\0"[..],
        &ebcdic("SENDER    "),
    ]
    .concat();
    let (mut directory, mut data) = (Vec::new(), Vec::new());
    for ((name, bytes), track) in members.iter().zip(0_u8..) {
        let user_data = if track == 0 { &statistics[..] } else { &[] };
        directory.extend(
            [
                &ebcdic(&format!("{name:8}"))[..],
                &[0, track, 1, user_data.len() as u8 / 2],
                user_data,
            ]
            .concat(),
        );
        let count = |record, length| {
            [&[0, 0, 0, 0, 0, 7, 0, 3 + track, record, 0][..], &halfword(length)].concat()
        };
        data.insert(0, [&count(1, bytes.len()), *bytes, &count(2, 0)].concat());
    }
    directory.extend([[0xFF; 8], [0; 8]].concat());
    let mut block =
        [&[0; 9][..], &[8, 1, 0], &[0xFF; 8], &halfword(directory.len() - 2), &directory].concat();
    block.resize(12 + 8 + 256 + 12, 0);
    xmit("IEBCOPY", &[vec![header, extents, block], data].concat())
}

fn store(folder: &Path, bytes: &[u8], format: &str, replaces: bool) -> Result<(), String> {
    let mut hints = Hints::default();
    for (key, value) in ["RECFM", "LRECL"].into_iter().zip(format.split_whitespace()) {
        assert!(hints.attributes.set(key, value));
    }
    let name = Name { data_set: "A".to_owned(), member: None };
    let stored = Download::read(bytes, &hints)
        .and_then(|it| it.store(&mut Catalogue::at(folder), &name, replaces));
    stored.map(drop).map_err(|failure| failure.to_string())
}

#[test]
fn a_library_keeps_its_members_and_their_statistics() {
    let (folder, binary) = (tempfile::tempdir().unwrap(), b"\0\x01\x15\x25\0\0\0\x1C");
    let bytes = library(&[("TEXT", &ebcdic("SAY [1] ¬       ")), ("PACKED", binary)]);
    assert_eq!(
        Download::read(&bytes, &Hints::default()).unwrap().original_name(),
        Some("SENDER.DATA")
    );
    store(folder.path(), &bytes, "", false).unwrap();
    let read = |name: &str| fs::read(folder.path().join("A").join(name)).unwrap();
    let text = |name| String::from_utf8(read(name)).unwrap();
    assert_eq!(text("TEXT"), "SAY [1]\n¬\n");
    assert_eq!(read("PACKED"), binary);
    assert!(
        text(".PACKED.attributes").contains("FILEDATA BINARY")
            && text(".attributes").contains("LRECL 8\n")
    );
    assert_eq!(
        text(".TEXT.statistics"),
        "rexx-ispf-statistics 1\nVERSION 01\nMODLEVEL 02\nCREATED 2024/02/29\nMODDATE 2025/12/31\n\
         MODTIME 23:59:05\nCURSIZE 2\nINITSIZE 1\nMODRECS 0\nUSER SENDER\n"
    );

    let other = library(&[("NEW", &ebcdic("NEW     ")), ("TEXT", &ebcdic("CHANGED "))]);
    assert_eq!(store(folder.path(), &other, "", false).unwrap_err(), "A(TEXT) exists already");
    assert!(!folder.path().join("A/NEW").exists());
    store(folder.path(), &other, "", true).unwrap();
    assert_eq!((text("TEXT"), read("PACKED")), ("CHANGED\n".to_owned(), binary.to_vec()));
}

#[test]
fn a_damaged_file_is_refused_with_its_offset_and_leaves_nothing() {
    let (folder, whole) = (tempfile::tempdir().unwrap(), library(&[("A", &[0x40; 8])]));
    let cut = (8..whole.len()).map(|length| whole[..length].to_vec());
    for bytes in cut.chain([library(&[("../B", &[0x40; 8])]), library(&[("A", &[0x40; 9])])]) {
        let error = store(folder.path(), &bytes, "", false).unwrap_err();
        assert!(error.starts_with("at byte "), "{error}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn sequential_data_is_text_only_if_that_loses_nothing() {
    let with_words = b"\0\x06\0\0\xC1\xC2\0\x05\0\0\xC3";
    let cases: [(&[u8], &str, &[u8]); 7] = [
        (&xmit("INMCOPY", &[ebcdic("ONE     TWO     ")]), "", b"ONE\nTWO\n"),
        (&ebcdic("A  BCD"), "FB 3", b"A\nBCD\n"),
        (b"\xC1\x01\x2C", "FB 3", b"\xC1\x01\x2C"),
        (with_words, "VB", b"AB\nC\n"),
        (&[&b"\0\x0F\0\0"[..], with_words].concat(), "VB 10", b"AB\nC\n"),
        (b"\0\x0E\0\0\0\x05\x01\0\x01\0\x05\x02\0\x2C", "VBS", b"\0\x06\0\0\x01\x2C"),
        (b"one\r\ntwo  \r\n", "FB 80", b"one\ntwo\n"),
    ];
    for (bytes, format, expected) in cases {
        let folder = tempfile::tempdir().unwrap();
        store(folder.path(), bytes, format, false).unwrap();
        assert_eq!(fs::read(folder.path().join("A")).unwrap(), expected, "{format}");
        assert_eq!(store(folder.path(), bytes, format, false).unwrap_err(), "A exists already");
    }
    let folder = tempfile::tempdir().unwrap();
    let error = |bytes, format| store(folder.path(), bytes, format, false).unwrap_err();
    assert_eq!(
        error(b"\xC1\xC2\xC3\xC4", "FB 3"),
        "at byte 3, the last record is shorter than the LRECL"
    );
    assert_eq!(error(&with_words[..10], "VB"), "at byte 6, a record has an invalid length");
    assert!(error(b"too long\n", "FB 3").contains("longer than"));
}

#[test]
fn a_deck_becomes_a_library() {
    let cards = ["./ ADD NAME=ONE,LIST=ALL", "FIRST", "./ ADD NAME=TWO", "./ ENDUP"];
    for bytes in [
        (cards.join("\n") + "\n").into_bytes(),
        ebcdic(&cards.map(|it| format!("{it:80}")).concat()),
    ] {
        let folder = tempfile::tempdir().unwrap();
        store(folder.path(), &bytes, "", false).unwrap();
        assert_eq!(
            ["A/ONE", "A/TWO"].map(|it| fs::read_to_string(folder.path().join(it)).unwrap()),
            ["FIRST\n", ""]
        );
    }
    let folder = tempfile::tempdir().unwrap();
    assert!(
        store(folder.path(), b"./ ADD NAME=../UP\n", "", false)
            .unwrap_err()
            .contains("not a valid member")
    );
}
