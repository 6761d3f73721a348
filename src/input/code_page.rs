//! Guesses the code page of text that is not Unicode.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, ISO_8859_2, SHIFT_JIS, WINDOWS_1250, WINDOWS_1252};
use indexmap::IndexSet;

/// How many words decide, and how many bytes of each.
const WORDS: usize = 1000;
const LONGEST_WORD: usize = 200;
/// What French, German and Nordic, Spanish, Portuguese, Italian and Icelandic add to ASCII, and what any of them may.
const ALPHABETS: [&str; 6] = ["àâæçéèêëîïôœùûüÿ", "äöüßåæøé", "áéíóúüñ¡¿", "áâãàçéêíóôõú", "àèéìòù", "áéíóúýþæöð"];
const SIGNS: &str = "€£§©®™„“”‘’«»…–—•·°ºª±×µ²¼½¾\u{a0}";

pub(super) fn guess(bytes: &[u8]) -> &'static Encoding {
    // The second byte of a pair is never below `@`. A word counts once, however many rows repeat it.
    let words = bytes.split(|&byte| byte < b'@').filter(|word| !word.is_ascii()).take(WORDS);
    let words: IndexSet<&[u8]> = words.map(|word| &word[..word.len().min(LONGEST_WORD)]).collect();
    let mut sample = Vec::new();
    for word in words {
        sample.extend(word);
        // A word that was shortened may end in half of a pair.
        if word.len() == LONGEST_WORD {
            break;
        }
        sample.push(b' ');
    }
    // The detector was made for whole pages, and errs on a few words that these two tests settle.
    if is_western(&sample) {
        return WINDOWS_1252;
    } else if is_japanese(&sample) {
        return SHIFT_JIS;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, false);
    let guess = detector.guess(None, Utf8Detection::Deny);
    // Windows-1250 is nearly the same and far more common, but has ą, ś and ž elsewhere.
    if guess == ISO_8859_2 && !sample.iter().any(|byte| b"\xb1\xb6\xbe".contains(byte)) { WINDOWS_1250 } else { guess }
}

/// Whether Windows-1252 gives the letters of one language.
fn is_western(sample: &[u8]) -> bool {
    let text = WINDOWS_1252.decode_without_bom_handling(sample).0.to_lowercase();
    ALPHABETS.iter().any(|alphabet| text.chars().all(|c| c.is_ascii() || alphabet.contains(c) || SIGNS.contains(c)))
}

/// Whether Shift JIS gives kana, or explains a backslash as half of a character.
fn is_japanese(sample: &[u8]) -> bool {
    SHIFT_JIS.decode_without_bom_handling_and_without_replacement(sample).is_some_and(|text| {
        text.contains(|c| ('ぁ'..='ヶ').contains(&c)) || (sample.contains(&b'\\') && !text.contains('\\'))
    })
}

#[cfg(test)]
mod tests {
    use encoding_rs::*;

    use super::*;

    fn garbled(titles: &[(&'static Encoding, &str)]) -> Vec<String> {
        let garbled = titles.iter().filter_map(|&(encoding, title)| {
            let text = format!("title = '{title}'\nseed = 1");
            let bytes = encoding.encode(&text).0;
            let read = guess(&bytes).decode(&bytes).0;
            (read != text).then(|| format!("{title}: {read}"))
        });
        garbled.collect()
    }

    #[test]
    fn short_western_texts_stay_western() {
        let titles = "é|à|Größe|naïve|£5|90°|x (µm), y (µm)|“full–light”|1\u{a0}234|m²|São João|¿Qué?|Åre|Søren|città|cœur|\
            Þór|½ × ¼|© Müller|Søren, José García|Éléments à côté|Überprüfung größerer Schwärme|Configuração não rígida|Niño pequeño, ¡más allá!|\
            Røde ærter på øen|Perché è così, più o meno|Hyvää päivää|«Été» – 20 °C ± 2|“a” “b” “c” ‘d’ it’s";
        let titles: Vec<_> = titles.split('|').map(|title| (WINDOWS_1252, title)).collect();
        assert_eq!(garbled(&titles), [""; 0]);
    }

    #[test]
    fn a_title_in_another_code_page_comes_out_right() {
        let titles = [
            (SHIFT_JIS, "ロボットの表"),
            (SHIFT_JIS, "表示"),
            (SHIFT_JIS, "集合問題"),
            (SHIFT_JIS, "その表"),
            (EUC_JP, "ロボットの集合"),
            (GBK, "机器人聚集问题"),
            (BIG5, "機器人的聚集問題"),
            (EUC_KR, "로봇 모임 문제"),
            (WINDOWS_1251, "Сбор роботов"),
            (WINDOWS_1251, "Точки"),
            (KOI8_U, "Сбор роботов на плоскости"),
            (WINDOWS_1250, "Położenie początkowe robotów"),
            (WINDOWS_1250, "Počáteční rozmístění robotů"),
            (ISO_8859_2, "Położenie początkowe na płaszczyźnie, środek"),
            (WINDOWS_1253, "Συγκέντρωση ρομπότ"),
            (WINDOWS_1254, "Robotların başlangıç noktaları"),
            (WINDOWS_1255, "התכנסות של רובוטים"),
            (WINDOWS_1256, "تجمع الروبوتات"),
            (WINDOWS_874, "การรวมตัวของหุ่นยนต์"),
        ];
        assert_eq!(garbled(&titles), [""; 0]);
    }
}
