//! Every number that decides what is left behind. `benches/history` measures them on real commits.

// Following text from one version to the next.

/// A shorter block, such as a cell or a heading, is known by its place and not by its words.
pub const SHORTEST_MOVED: usize = 4;
/// Blocks that were regrouped beyond recognition are compared as one text up to this many words.
/// More than that is a new text.
pub const LONGEST_REGROUPING: usize = 2_000;
/// More words than this went as a whole, and were not edited.
pub const LONGEST_CHANGE: usize = 1_000;

// Finding copies.

/// How many words of prose on each side of a change are compared, in units of `min-words`.
pub const CONTEXT_PASSAGES: usize = 2;
/// Code between a change and the prose around it may have this many words.
pub const LONGEST_DETOUR: usize = 300;
/// So many words in a row are a sign that two texts have something in common.
pub const PHRASE: usize = 4;
/// A sentence that shares fewer words in phrases is not worth aligning.
pub const FEWEST_SEED_WORDS: usize = 8;
/// The same for a passage, as a percentage of `min-words`.
pub const SEED_SHARE: usize = 75;
/// Seeds belong to one copy while it is out of step by no more words than this.
pub const WIDEST_SHIFT: usize = 8;
/// The most places at which the phrases around one edit are looked at.
pub const MOST_SEED_HITS: usize = 200_000;

/// The edits of one file share this many comparisons, and each gets at least the second number.
pub const COMPARISONS_PER_FILE: usize = 20_000;
pub const COMPARISONS_PER_EDIT: usize = 50;
/// The same for the places at which their phrases are looked at.
pub const SEED_HITS_PER_FILE: usize = 4_000_000;
pub const SEED_HITS_PER_EDIT: usize = 500;

// What counts as shared.

/// A sentence this long does not occur twice by chance, and is shared wherever it occurs.
pub const WHOLE_SENTENCE: usize = 10;
/// Text without full stops is cut off this many words from a change.
pub const LONGEST_SENTENCE_END: usize = 100;
/// Sentences that are less alike, in percent, only follow one pattern.
pub const SENTENCE_LIKENESS: usize = 75;
/// The same for sentences that have one link in common.
pub const LINK_LIKENESS: usize = 70;
/// Fewer words stand in the same place of two texts by chance.
pub const SHORTEST_SENTENCE: usize = 3;
/// Files, lists and tables are twins when this percentage of each is in blocks that both have.
pub const TWIN_LIKENESS: usize = 90;

// What counts as meant, or as doubtful.

/// A sentence that occurs in more wordings than this is a form. Equal copies count as one wording.
pub const FORM_WORDINGS: usize = 30;
/// Another wording has this many of the sentence's phrases in step, and at least a third of them.
pub const FORM_PHRASES: usize = 4;
/// Paragraphs this alike, in percent, are close copies whatever their subjects.
pub const CLOSE_LIKENESS: usize = 85;
/// A shorter paragraph is a phrase, which like things have in common.
pub const WHOLE_PARAGRAPH: usize = 15;
/// A section is being reworked if its content also changed within this many words of an edit.
pub const REWORK_REACH: usize = 150;
/// A word belongs to one text if it recurs within the first number of words there, and not within the
/// second number of words of the other.
pub const OWN_WORD_REACH: usize = 70;
pub const OWN_WORD_DISTANCE: usize = 200;
/// The same, on both sides, for a word in the target of a link.
pub const OWN_LINK_REACH: usize = 12;
/// A change is large if its other work comes to this many words.
pub const LARGE_WORK: usize = 100;
/// Two folders may be variants of one manual if they have this many pages of the same name.
pub const FEWEST_LIKE_PAGES: usize = 3;
/// A word that occurs this often is not a typo itself.
pub const USUAL_WORD: usize = 20;
/// Two texts speak of the same thing if [`CONTEXT_PASSAGES`] of them are this alike, in percent.
pub const CONTEXT_LIKENESS: u8 = 95;
/// An edit of no more words than this corrects a text. A larger one rewrites it for its own page.
pub const SMALL_EDIT: usize = 4;
/// Copies that were both edited have drifted if the two edits differ in no more words than this.
/// Otherwise each was given its own text.
pub const LARGEST_CORRECTION: usize = 3;
