//! The favourites of a feed from a URL.

use super::server::{Server, answer};
use super::*;

#[test]
fn favourites_outlast_a_new_key_but_stay_with_their_address() {
    let (desk, server) = (Desk::new(), Server::answering(vec![answer("200 OK", "", &zipped("Mühlbrück")); 3]));
    let listed = |path: &str| desk.run(&format!("favourites -t {}/{path}", server.origin)).out;
    desk.run(&format!("favourites home A -t {}/seetal.zip?key=old", server.origin));
    assert!(listed("seetal.zip?key=new").contains("home  Mühlbrück"));
    assert!(listed("other.zip?key=old").contains("None yet"));
}
