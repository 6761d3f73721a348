//! Puts users' names into commands.

/// A name or a path as one word for a shell, which no program takes for an option.
pub(crate) fn shell_word(text: &str) -> String {
    let text = if text.starts_with('-') { format!("./{text}") } else { text.to_owned() };
    shlex::try_quote(&text).map_or_else(|_| "''".to_owned(), String::from)
}
