//! A code lens above each marked passage.

use tower_lsp::lsp_types::request::CodeLensRefresh;
use tower_lsp::lsp_types::{CodeLens, Location, Url};

use crate::clones::Monitor;
use crate::lsp::event::Event;
use crate::lsp::passage::Passage;
use crate::lsp::protocol::{self, Code};
use crate::lsp::server::Server;
use crate::lsp::wording::copies;
use crate::report::count;

/// Keeps one `workspace/codeLens/refresh` in flight at most, so a silent client costs nothing.
#[derive(Default)]
pub struct Refresh {
    is_wanted: bool,
    is_in_flight: bool,
}

impl Refresh {
    pub fn want(&mut self) {
        self.is_wanted = true;
    }

    pub fn answered(&mut self) {
        self.is_in_flight = false;
    }
}

pub fn ask_for_refresh(server: &mut Server) {
    let refresh = &mut server.lens_refresh;
    if server.client.lens_refresh && refresh.is_wanted && !refresh.is_in_flight {
        (refresh.is_wanted, refresh.is_in_flight) = (false, true);
        let events = server.events.clone();
        (server.peer).ask::<CodeLensRefresh>((), move |_| events.send(Event::LensesRefreshed));
    }
}

pub fn lenses(server: &mut Server, uri: &Url, monitor: &dyn Monitor) -> Vec<CodeLens> {
    if server.config.hides_lenses {
        return Vec::new();
    }
    let mut passages = server.passages(uri, monitor);
    passages.sort_by_key(|passage| (passage.place().words.start, passage.code));
    let lens = |passage: &Passage| {
        let range = server.atlas.range(passage.place());
        let at = Location::new(uri.clone(), range);
        CodeLens {
            range,
            command: Some(protocol::offer(
                title(server, passage),
                protocol::SHOW_COPIES,
                at,
            )),
            data: None,
        }
    };
    passages.iter().map(lens).collect()
}

fn title(server: &Server, passage: &Passage) -> String {
    let others = passage.other_count();
    let differing = || match passage.differing().count() {
        0 => String::new(),
        number => format!(", {}", count(number, "differs", "differ")),
    };
    match passage.code {
        Code::LeftBehind => format!("{} left behind", copies(others)),
        Code::SelectionMatch if passage.is_match() => {
            format!("{}% like the selection", passage.own().similarity)
        }
        Code::SelectionMatch if others == 0 => "No copies of the selection".to_owned(),
        Code::SelectionMatch => {
            let is_cut = server
                .search
                .as_ref()
                .is_some_and(|search| !search.limits().is_empty());
            let note = if is_cut { " (not all are marked)" } else { "" };
            format!("{} of the selection{}{note}", copies(others), differing())
        }
        Code::NearDuplicate | Code::Duplicate => format!("{}{}", copies(others + 1), differing()),
    }
}
