//! Decoding.

use encoding_rs::{
    EUC_JP, EUC_KR, Encoding, GBK, ISO_2022_JP, KOI8_R, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251,
    WINDOWS_1252,
};

use super::samples::PARAGRAPHS;
use crate::text::decode;

const RUSSIAN: &str = "Сервер читает настройки при запуске.\n";
const JAPANESE: &str = "サーバーは起動時に設定を読み込みます。\n";
const CHINESE: &str = "服务器在启动时读取配置文件。\n";

#[track_caller]
fn check(text: &str, encoding: &'static Encoding) {
    let (bytes, _, is_lossy) = encoding.encode(text);
    assert!(!is_lossy);
    assert_eq!(
        decode(bytes.into_owned()).unwrap(),
        text,
        "{}",
        encoding.name()
    );
}

#[test]
fn unicode_is_read_with_and_without_a_mark() {
    let paragraphs = PARAGRAPHS.map(|(_, source)| source);
    for text in paragraphs
        .into_iter()
        .chain([RUSSIAN, JAPANESE, CHINESE, "a\r\n😀\r"])
    {
        for marked in [text.to_owned(), format!("\u{feff}{text}")] {
            let little = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [little, big, marked.into_bytes()] {
                assert_eq!(decode(bytes).unwrap(), text);
            }
        }
    }
}

#[test]
fn short_files_in_legacy_encodings_are_recognised() {
    let western = [
        "A naïve café.",
        "It’s “quoted” – twice…",
        "30\u{a0}seconds, hy\u{ad}phen",
        "Größere Änderungen müssen geprüft werden.",
        "Le système a été créé à Besançon, où il est déjà prêt.",
        "La configuración del señor está aquí. ¿Qué más?",
    ];
    let paragraphs = PARAGRAPHS.map(|(_, source)| source);
    western
        .into_iter()
        .chain(paragraphs)
        .for_each(|text| check(text, WINDOWS_1252));
    check(RUSSIAN, WINDOWS_1251);
    check(RUSSIAN, KOI8_R);
    check("Run the server и wait в консоли.", WINDOWS_1251);
    check(JAPANESE, SHIFT_JIS);
    check(JAPANESE, EUC_JP);
    check(JAPANESE, ISO_2022_JP);
    check(CHINESE, GBK);
    check("서버는 시작할 때 설정을 읽습니다.", EUC_KR);
    check("Příliš žluťoučký kůň úpěl ďábelské ódy.", WINDOWS_1250);
    check(
        &format!("{}{RUSSIAN}", "English first. ".repeat(10_000)),
        WINDOWS_1251,
    );
}

#[test]
fn a_declared_encoding_settles_doubt_but_yields_to_utf_8() {
    check("<meta charset=windows-1251>я", WINDOWS_1251);
    check("<?xml version='1.0' encoding='KOI8-R'?>я", KOI8_R);
    check("\\usepackage[cp1250]{inputenc} č", WINDOWS_1250);
    check("<meta charset=utf-8>café", WINDOWS_1252);
    check("<meta charset=windows-1251>я", encoding_rs::UTF_8);
}

#[test]
fn a_stray_byte_does_not_spoil_utf_8() {
    let bytes = [RUSSIAN.as_bytes(), b"caf\xe9"].concat();
    assert_eq!(decode(bytes).unwrap(), format!("{RUSSIAN}café"));
}

#[test]
fn random_bytes_are_binary() {
    let mut rng = fastrand::Rng::with_seed(7);
    for _ in 0..500 {
        let bytes = (0..rng.usize(200..20_000)).map(|_| rng.u8(..)).collect();
        assert!(decode(bytes).is_err());
    }
    assert!(decode(vec![0; 100]).is_err());
    assert!(decode(b"A stray zero does not make this UTF-16.\0\n\n".to_vec()).is_err());
    assert!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01".to_vec()).is_err());
    assert_eq!(decode(Vec::new()).unwrap(), "");
    assert_eq!(
        decode(b"\x1b[1mpage\x0c".to_vec()).unwrap(),
        "\x1b[1mpage\x0c"
    );
}
