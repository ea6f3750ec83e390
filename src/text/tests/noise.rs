//! What is noise, and the prose like it that is not.

use super::read;
use crate::text::{Format, Role};

/// A letter for each block: `N` for noise, and `.` for anything else.
fn noise(source: &str) -> String {
    let document = read(source, Format::Markdown);
    let letter = |role| if role == Role::Noise { 'N' } else { '.' };
    document
        .blocks()
        .iter()
        .map(|block| letter(block.role))
        .collect()
}

#[test]
fn licence_notices() {
    assert_eq!(
        noise("Copyright (c) 2020 Acme.\n\nCopyright law is not simple."),
        "N."
    );
    assert_eq!(
        noise("Licensed under the Apache\nLicense, Version 2.0.\n\nInstall it first."),
        "N."
    );
    assert_eq!(noise("Put the license file in the data folder."), ".");
    assert_eq!(noise("We made it in the hope that it will be useful."), ".");
    assert_eq!(
        noise("Choose a license, such as the GNU General Public License."),
        "."
    );
}

#[test]
fn prose_that_borrows_a_phrase_of_a_licence_is_not_noise() {
    for prose in [
        "In no event shall you unplug the drive while its light is on, or the last backup will be lost.",
        "In no event shall you skip this step.",
        "The scheduler hereby grants each job one slot, and takes it back when the job has been idle for a minute.",
        "Keep the queue short to the greatest extent permitted by the terms of your plan, so that no job has to wait for long.",
        "If a library is licensed under the MIT license, add its name to the list and run the script again before you release.",
        "Copyright in 2020 was a matter for each team, and now the legal team takes care of it.",
        "Copyright 2020 appears in the footer until you set the year.",
        "SPDX-style tags go on the first line of each file.",
    ] {
        assert_eq!(noise(&format!("{prose}\n\n{prose}")), "..", "{prose}");
    }
}

#[test]
fn a_block_with_enough_of_the_wording_of_a_licence_is_noise() {
    for notice in [
        "All rights reserved.",
        "In no event shall Acme be liable for damages, whether in tort or by negligence, that come of using this guide or anything that it describes.",
        "This guide is licensed under the MIT license.",
        "Copyright 2019-2020 by Acme. Do not pass this guide on to anyone outside the company.",
        "Copyright © 2020 acme team",
        "Copyright 2020 the authors of this guide",
        "SPDX-License-Identifier: MIT",
    ] {
        assert_eq!(noise(notice), "N", "{notice}");
    }
}

#[test]
fn a_whole_licence_is_noise_from_its_first_clause_to_its_last() {
    let clauses =
        "You may share it under this License, on its terms.\n\nKeep the title.\n\n".repeat(5);
    let grant = "The Licensor hereby grants a patent and trademark license, free of royalty.";
    let end = "In no event shall the copyright holder be liable for damages.";
    let prose = "In no event shall you print it on both sides.";
    assert_eq!(
        noise(&format!(
            "Intro\n\n{grant}\n\n{clauses}{end}\n\nNext\n\n{prose}"
        )),
        ".NNNNNNNNNNNN.."
    );
    // A page about licence keys, with a notice at its foot.
    assert_eq!(
        noise(&format!("{clauses}All rights reserved.")),
        "..........N"
    );
}

#[test]
fn the_words_left_out_as_noise_can_be_counted_by_role() {
    let source = "<nav>Home page</nav><p>Real text<p>All rights reserved.<!-- twicetold:off --><footer>Ignored</footer>";
    let document = read(source, Format::Html);
    let noise = document
        .blocks()
        .iter()
        .filter(|block| block.role == Role::Noise);
    assert_eq!(noise.map(|block| block.words.len()).sum::<usize>(), 5);
}

#[test]
fn link_lists() {
    assert_eq!(
        noise("Data sheet: https://a.org/docs/chips/2020/big-chip/sheet.pdf"),
        "N"
    );
    assert_eq!(
        noise("见https://a.org/b，服务器在启动时读取/写入配置文件并且记录日志。"),
        "."
    );
    assert_eq!(
        noise(
            "# Links\n- [One](a)\n- [Two](b) (new)\n- <http://c.org/d>\n\nSee [it](a) for all the rest."
        ),
        ".NNN."
    );
    assert_eq!(noise("[One](a), [two](b), [three](c) and [four](d)"), "N");
    assert_eq!(
        noise("[A whole paragraph can be the text of one link, and still be prose.](a)"),
        "."
    );
    assert_eq!(
        noise(&"- [One](a) tells how to set up the server\n".repeat(3)),
        "..."
    );
}

#[test]
fn tables_of_bare_values() {
    assert_eq!(noise(&"- Plane 0 bit 8\n".repeat(6)), "NNNNNN");
    assert_eq!(noise(&"- Set 0 to 8.\n".repeat(6)), "......");
    assert_eq!(noise(&"|yes|no|\n|-|-|\n\n".repeat(6)), "N".repeat(12));
    assert_eq!(
        noise(&format!("|a|b|\n|-|-|\n{}", "|0x10|2.5 ms|\n".repeat(4))),
        "N".repeat(10)
    );
    assert_eq!(noise("1 2 3 4 5 6\n7 8 9 10 11 12"), "N");
    assert_eq!(
        noise("30 of the 45 servers wait 60 seconds before they try port 80 again."),
        "."
    );
    assert_eq!(noise(&"- Set `max_size` to 10\n".repeat(6)), "......");
    assert_eq!(noise(&"1. Click Next.\n".repeat(6)), "......");
    assert_eq!(noise(&"- Open the lid\n".repeat(8)), "........");
}

#[test]
fn tables_of_contents() {
    for (source, expected) in [
        (
            "How to set it up ...... 3\nHow to run it ...... 9\n\nWait...... then go.",
            "N.",
        ),
        (
            "# Contents\n1. Setting up\n2. Running it\n\nThe server starts at once.",
            ".NN.",
        ),
        ("Contents:\n\n- Setting up", ".N"),
        ("# Contents\n- Use\n# Use\n- Open the lid", ".N.."),
        ("|Path|Contents|\n|-|-|\n|log|What went wrong|", "...."),
        ("# Contents\nThe box holds a cable.", ".."),
    ] {
        assert_eq!(noise(source), expected, "{source}");
    }
}

#[test]
fn blocks_of_formulae() {
    assert_eq!(noise("If $a \\le b$ and $b \\le c$ then $a \\le c$."), "N");
    assert_eq!(
        noise("The sum $a^2 + b^2 + c^2$ is never below zero for real numbers."),
        "."
    );
    assert_eq!(noise("Set $PATH=a,b,c,d,e,f,$HOME now."), ".");
}

#[test]
fn lists_of_manual_pages() {
    assert_eq!(noise("# See also\n\nls(1), git-add(1), Carp(3pm)."), ".N");
    assert_eq!(
        noise("# See also\n\nRead ls(1) first, as it tells how to list a folder."),
        ".."
    );
}
