//! What the rest of a desktop does to a window: a window manager closes it, an editor pastes, a file manager drops.

use std::path::Path;
use std::thread::sleep;
use std::time::{Duration, Instant};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ClientMessageEvent, ConnectionExt, EventMask, PropMode, SELECTION_NOTIFY_EVENT,
    SelectionNotifyEvent, Window, WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

use super::driver::{PATIENCE, TestWindow};

/// Another program on the window's X server.
pub struct Desktop {
    server: RustConnection,
    own: Window,
    theirs: Window,
}

impl Desktop {
    pub fn of(window: &TestWindow) -> Self {
        let (server, screen) = x11rb::connect(Some(&window.display)).unwrap();
        let (own, root) = (server.generate_id().unwrap(), server.setup().roots[screen].root);
        server.create_window(0, own, root, 0, 0, 1, 1, 0, WindowClass::INPUT_ONLY, 0, &Default::default()).unwrap();
        let theirs = server.get_input_focus().unwrap().reply().unwrap().focus;
        Self { server, own, theirs }
    }

    /// Clicks the cross of the title bar.
    pub fn close(&self) {
        self.send("WM_PROTOCOLS", [self.atom("WM_DELETE_WINDOW"), CURRENT_TIME, 0, 0, 0]);
    }

    pub fn paste(&self) -> String {
        let [clipboard, text] = ["CLIPBOARD", "UTF8_STRING"].map(|name| self.atom(name));
        self.server.convert_selection(self.own, clipboard, text, clipboard, CURRENT_TIME).unwrap();
        self.wait(|event| matches!(event, Event::SelectionNotify(_)).then_some(()));
        let pasted = self.server.get_property(true, self.own, clipboard, AtomEnum::ANY, 0, 1 << 16).unwrap();
        String::from_utf8(pasted.reply().unwrap().value).unwrap()
    }

    /// By version 5 of the XDND protocol.
    pub fn drop_file(&self, path: &Path) {
        let [selection, uris, copy] = ["XdndSelection", "text/uri-list", "XdndActionCopy"].map(|name| self.atom(name));
        self.server.set_selection_owner(self.own, selection, CURRENT_TIME).unwrap();
        self.send("XdndEnter", [self.own, 5 << 24, uris, NONE, NONE]);
        self.send("XdndPosition", [self.own, 0, 300 << 16 | 300, CURRENT_TIME, copy]);
        let asked = self.wait(|event| if let Event::SelectionRequest(asked) = event { Some(asked) } else { None });
        let (requestor, property) = (asked.requestor, asked.property);
        let uri = format!("file://{}\r\n", path.display()).replace(' ', "%20");
        self.server.change_property8(PropMode::REPLACE, requestor, property, uris, uri.as_bytes()).unwrap();
        let answer = SelectionNotifyEvent {
            response_type: SELECTION_NOTIFY_EVENT,
            sequence: 0,
            time: asked.time,
            requestor,
            selection,
            target: uris,
            property,
        };
        self.server.send_event(false, requestor, EventMask::NO_EVENT, answer).unwrap();
        self.send("XdndDrop", [self.own, 0, CURRENT_TIME, 0, 0]);
    }

    fn atom(&self, name: &str) -> Atom {
        self.server.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom
    }

    fn send(&self, kind: &str, data: [u32; 5]) {
        let message = ClientMessageEvent::new(32, self.theirs, self.atom(kind), data);
        self.server.send_event(false, self.theirs, EventMask::NO_EVENT, message).unwrap().check().unwrap();
    }

    #[track_caller]
    fn wait<T>(&self, pick: impl Fn(Event) -> Option<T>) -> T {
        self.server.flush().unwrap();
        let began = Instant::now();
        while began.elapsed() < PATIENCE {
            match self.server.poll_for_event().unwrap().map(&pick) {
                Some(Some(picked)) => return picked,
                Some(None) => {}
                None => sleep(Duration::from_millis(10)),
            }
        }
        panic!("the window did not answer");
    }
}
