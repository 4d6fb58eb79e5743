//! The API's description, generated from the routes.

use axum::Extension;
use axum::body::Bytes;
use axum::http::header;
use axum::response::IntoResponse;
use utoipa::OpenApi;
use utoipa::openapi::security::{HttpAuthScheme, HttpBuilder, SecurityRequirement, SecurityScheme};
use utoipa::openapi::{Content, Ref, ResponseBuilder};

use crate::http::problem::Problem;
use crate::model::{LinkState, Status};
use crate::store::Sort;

#[derive(OpenApi)]
#[openapi(
    info(title = "gistmark", description = "A self-hosted bookmark service that summarises what you save."),
    components(schemas(Problem, Sort, Status, LinkState))
)]
struct Base;

/// Adds what holds for every route: how to authenticate, and the shape of an error.
pub(super) fn complete(routes: utoipa::openapi::OpenApi) -> utoipa::openapi::OpenApi {
    let mut description = Base::openapi().merge_from(routes);
    let bearer = SecurityScheme::Http(HttpBuilder::new().scheme(HttpAuthScheme::Bearer).build());
    description.components.get_or_insert_default().add_security_scheme("token", bearer);
    description.security = Some(vec![SecurityRequirement::new("token", [""; 0])]);

    let problem = Content::new(Some(Ref::from_schema_name("Problem")));
    let problem = ResponseBuilder::new().description("An error").content("application/problem+json", problem).build();
    for path in description.paths.paths.values_mut() {
        for operation in
            [&mut path.get, &mut path.post, &mut path.put, &mut path.patch, &mut path.delete].into_iter().flatten()
        {
            for class in ["4XX", "5XX"] {
                operation.responses.responses.insert(class.to_owned(), problem.clone().into());
            }
        }
    }
    description
}

/// The description as JSON.
#[derive(Clone)]
pub(super) struct Description(Bytes);

impl Description {
    pub fn new(description: &utoipa::openapi::OpenApi) -> Self {
        Self(description.to_json().unwrap_or_default().into())
    }
}

/// This description.
#[utoipa::path(get, path = "/openapi.json", tag = "service", responses((status = 200, body = Object)))]
pub(super) async fn describe(Extension(Description(json)): Extension<Description>) -> impl IntoResponse {
    ([(header::CONTENT_TYPE, "application/json")], json)
}
