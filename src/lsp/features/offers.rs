//! The shapes that a code action takes.

use tower_lsp::lsp_types::{CodeAction, CodeActionKind, Command, WorkspaceEdit};

pub fn quick_fix(command: Command) -> CodeAction {
    running(command, CodeActionKind::QUICKFIX)
}

pub fn running(command: Command, kind: CodeActionKind) -> CodeAction {
    CodeAction {
        title: command.title.clone(),
        kind: Some(kind),
        command: Some(command),
        ..CodeAction::default()
    }
}

pub fn editing(title: String, edit: WorkspaceEdit) -> CodeAction {
    CodeAction {
        title,
        kind: Some(CodeActionKind::QUICKFIX),
        edit: Some(edit),
        ..CodeAction::default()
    }
}
