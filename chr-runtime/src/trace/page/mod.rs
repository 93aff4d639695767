//! A trace as a page for a browser: [`replay`] turns the events into steps, and the page's script
//! shows them.

mod json;
mod replay;

use std::fmt::Write;

use super::Trace;
use json::Quoted;
use replay::Replay;

const PAGE: &str = include_str!("page.html");

impl Trace {
    /// How many firings [`to_html`](Self::to_html) shows at most.
    #[doc(hidden)]
    pub const PAGE_FIRINGS: usize = 100_000;

    /// Whether a file that starts with this text is one that [`to_html`](Self::to_html) made.
    #[doc(hidden)]
    #[must_use]
    pub fn is_page(start: &str) -> bool {
        start.starts_with("<!doctype html>") && start.contains("<title>CHR trace</title>")
    }

    /// One self-contained page that steps through the trace, with the store at each step.
    ///
    /// A trace of over 100,000 firings, or with too much else for a browser, is cut, and the page
    /// says so.
    #[must_use]
    pub fn to_html(&self) -> String {
        let mut data = String::from("{\"rules\":");
        json::write_list(&mut data, self.rules, |out, rule| {
            write!(out, "[{},{}]", Quoted(rule.name), Quoted(rule.text))
        });
        let _ = write!(data, ",\"firings\":{},", self.firings().count());
        Replay::of(self).write(&mut data);
        data.push('}');
        // The user's text goes in last, so that nothing in it is replaced.
        PAGE.replacen("/*style*/", include_str!("page.css"), 1)
            .replacen("/*script*/", include_str!("page.js"), 1)
            .replacen("/*data*/", &data, 1)
    }
}
