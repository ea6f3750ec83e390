use super::tokens::Tokens;
use super::version::{GONE, Version};

fn text(random: &mut fastrand::Rng, pieces: usize) -> String {
    const PIECES: [&str; 9] = [
        "a ",
        "bb ",
        "Cc",
        "\n",
        "\n\n",
        "é",
        "語",
        "12.",
        "long words here ",
    ];
    (0..pieces)
        .map(|_| PIECES[random.usize(..PIECES.len())])
        .collect()
}

/// An earlier version is read only where it differs, and must come out as if it were read whole.
#[test]
fn an_earlier_version_has_its_own_tokens_and_only_true_origins() {
    let (mut random, mut kept) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..1_000 {
        let lengths = [(); 3].map(|()| random.usize(..80));
        let [head, middle, tail] = lengths.map(|length| text(&mut random, length));
        let mut either = || {
            let [one, two] = [(); 2].map(|()| random.usize(..6));
            let [one, two] = [one, two].map(|length| text(&mut random, length));
            format!("{head}{one}{middle}{two}{tail}")
        };
        let (mut later, source) = (Version::new(either()), either());
        later.origins = (0..later.tokens.len() as u32).collect();
        let (earlier, hunks) = later.earlier(source.clone());

        let whole = Tokens::of(&source);
        assert_eq!(earlier.tokens.hashes, whole.hashes);
        assert_eq!(earlier.tokens.starts, whole.starts);
        assert_eq!(earlier.origins.len(), whole.len());
        for (token, &origin) in earlier.origins.iter().enumerate() {
            assert_eq!(
                origin == GONE,
                hunks.iter().any(|it| it.old.contains(&token))
            );
            if origin != GONE {
                assert_eq!(whole.hashes[token], later.tokens.hashes[origin as usize]);
                kept += 1;
            }
        }
        assert!(earlier.origins.iter().filter(|&&it| it != GONE).is_sorted());
    }
    assert!(kept > 50_000);
}
