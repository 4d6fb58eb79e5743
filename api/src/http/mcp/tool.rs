//! What a tool is, and how its arguments, result and errors are converted.

use std::panic::AssertUnwindSafe;

use futures_util::FutureExt;
use futures_util::future::BoxFuture;
use rmcp::model::{CallToolResult, ContentBlock, JsonObject, ToolAnnotations};
use rmcp::schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::view::clipped;
use crate::Library;
use crate::http::problem::{HttpResult, Problem};

/// An error may quote an argument, which can be as long as the message.
const MAX_ERROR_CHARS: usize = 500;

/// A tool, as the type of its arguments. The assistant reads the comments on that type's fields.
pub(super) trait Tool: DeserializeOwned + JsonSchema + Send + 'static {
    const NAME: &str;
    const DESCRIPTION: &str;

    /// Returns the hints by which a client decides whether to ask the user first.
    fn annotations() -> ToolAnnotations;

    fn run(self, library: &Library) -> impl Future<Output = HttpResult<Value>> + Send;
}

/// A [`Tool`] of any type.
pub(super) struct AnyTool {
    pub definition: rmcp::model::Tool,
    run: fn(&Library, Value) -> BoxFuture<'_, HttpResult<Value>>,
}

impl AnyTool {
    pub fn of<T: Tool>() -> Self {
        let definition = rmcp::model::Tool::new(T::NAME, T::DESCRIPTION, JsonObject::new());
        Self { definition: definition.with_input_schema::<T>().annotate(T::annotations()), run: parse_and_run::<T> }
    }

    /// A failure is a result too, and not an error of the protocol, so that the assistant sees it and can try again.
    pub async fn call(&self, library: &Library, mut arguments: JsonObject) -> CallToolResult {
        // Assistants often send null for an argument that they mean to leave out.
        arguments.retain(|_, value| !value.is_null());
        // The SDK calls this on a task of its own, where a panic would leave the client without an answer.
        let outcome = AssertUnwindSafe((self.run)(library, arguments.into())).catch_unwind().await;
        match outcome.unwrap_or_else(|_| Err(Problem::internal("a tool panicked"))) {
            Ok(result) => CallToolResult::structured(result),
            Err(problem) => CallToolResult::error(vec![ContentBlock::text(clipped(&problem.detail, MAX_ERROR_CHARS))]),
        }
    }
}

fn parse_and_run<T: Tool>(library: &Library, arguments: Value) -> BoxFuture<'_, HttpResult<Value>> {
    Box::pin(async move {
        let tool: T = serde_path_to_error::deserialize(arguments)
            .map_err(|error| Problem::bad_request(format!("bad arguments: {error}")))?;
        tool.run(library).await
    })
}
