//! Access, and what holds for every request.

mod accounts;
mod connections;
mod every_route;
mod openapi;
mod prefix;
mod requests;
mod sharing;
