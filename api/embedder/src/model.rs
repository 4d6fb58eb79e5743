//! Loads a model, and runs it on one text at a time.

use std::path::Path;
use std::sync::Arc;

use rten::{Model, ModelOptions, NodeId, RunOptions, ThreadPool, Value};

use crate::folder::{Pooling, Settings};
use crate::tokenizer::Tokenizer;
use crate::{Error, Vector, VectorSet};

/// The outputs that hold a text's vector or its tokens' vectors, best first.
const OUTPUTS: [&str; 3] = ["sentence_embedding", "last_hidden_state", "token_embeddings"];
/// Queries and documents that have nothing to do with one another.
const UNRELATED_QUERIES: [&str; 3] = ["repairing a leaking tap", "who won the election", "songs for a wedding"];
const UNRELATED_DOCUMENTS: [&str; 3] = [
    "Volcanoes form where molten rock rises through the crust of the planet.",
    "This library parses dates, and its functions return an error for invalid input.",
    "Fry the onions in butter until they are soft, then add the rice and the stock.",
];

/// A loaded model. It has one thread for documents and one for queries, so that a query never waits for a document.
///
/// Every method blocks. Dropping it frees the model and ends both threads.
pub struct Embedder {
    model: Model,
    tokenizer: Tokenizer,
    settings: Settings,
    inputs: Vec<(NodeId, Input)>,
    output: NodeId,
    fingerprint: u64,
    /// The cosine of unrelated texts. It is about 0 for some models, and 0.7 for others.
    chance: f32,
    document_thread: Arc<ThreadPool>,
    query_thread: Arc<ThreadPool>,
}

pub struct QueryVector {
    pub vector: Vector,
    /// How well the model knows the query's language, from 0 to 1. At 0 the vector says nothing of the meaning.
    pub familiarity: f32,
}

#[derive(Clone, Copy)]
enum Input {
    Tokens,
    AttentionMask,
    TokenTypes,
}

impl Embedder {
    /// Loads the model in a folder, and tries it on a few texts.
    pub fn load(folder: &Path) -> Result<Self, Error> {
        let settings = Settings::read(folder)?;
        let tokenizer = Tokenizer::load(folder, settings.max_tokens)?;
        let model = ModelOptions::with_all_ops().prepack_weights(true).load_file(folder.join(settings.model_file));
        let model = model.map_err(|error| Error::unreadable(settings.model_file, error))?;
        let output = OUTPUTS.into_iter().find_map(|name| model.find_node(name));
        let mut embedder = Self {
            inputs: model.input_ids().iter().map(|&id| Ok((id, input(&model, id)?))).collect::<Result<_, Error>>()?,
            output: output.ok_or_else(|| Error::Unsupported(format!("it has no output {}", OUTPUTS.join(" or "))))?,
            fingerprint: settings.fingerprint(folder)?,
            chance: 0.0,
            document_thread: Arc::new(ThreadPool::with_num_threads(1)),
            query_thread: Arc::new(ThreadPool::with_num_threads(1)),
            model,
            tokenizer,
            settings,
        };
        embedder.chance = embedder.measure_chance()?;
        Ok(embedder)
    }

    /// Identifies the model. Vectors can be compared only if the same model made them.
    pub fn fingerprint(&self) -> u64 {
        self.fingerprint
    }

    pub fn embed_document(&self, text: &str) -> Result<Vector, Error> {
        let (ids, _) = self.tokenizer.split(&format!("{}{text}", self.settings.document_prompt))?;
        self.run(&ids, &self.document_thread)
    }

    pub fn embed_query(&self, text: &str) -> Result<QueryVector, Error> {
        let (ids, familiarity) = self.tokenizer.split(&format!("{}{text}", self.settings.query_prompt))?;
        Ok(QueryVector { vector: self.run(&ids, &self.query_thread)?, familiarity })
    }

    /// Turns this model's cosines into values from 0, for unrelated texts, to `weight`, which suit any model.
    pub fn rescale(&self, mut cosines: Vec<f32>, weight: f32) -> Vec<f32> {
        let factor = weight / (1.0 - self.chance).max(f32::EPSILON);
        cosines.iter_mut().for_each(|cosine| *cosine = (*cosine - self.chance).max(0.0) * factor);
        cosines
    }

    /// Returns the ids that the model is given for a text.
    pub fn token_ids(&self, text: &str) -> Result<Vec<i32>, Error> {
        Ok(self.tokenizer.split(text)?.0)
    }

    fn measure_chance(&self) -> Result<f32, Error> {
        let (mut documents, mut cosines) = (VectorSet::default(), Vec::new());
        for (id, text) in (0..).zip(UNRELATED_DOCUMENTS) {
            documents.set(id, &self.embed_document(text)?);
        }
        for text in UNRELATED_QUERIES {
            cosines.extend(documents.cosines(&self.embed_query(text)?.vector));
        }
        Ok((cosines.iter().sum::<f32>() / cosines.len() as f32).max(0.0))
    }

    fn run(&self, ids: &[i32], thread: &Arc<ThreadPool>) -> Result<Vector, Error> {
        let inputs = self.inputs.iter().map(|&(node, input)| {
            let values = match input {
                Input::Tokens => ids.to_vec(),
                Input::AttentionMask => vec![1; ids.len()],
                Input::TokenTypes => vec![0; ids.len()],
            };
            Ok((node, Value::from_shape([1, ids.len()], values).map_err(Error::unsupported)?.into()))
        });
        let options = RunOptions::default().with_thread_pool(Some(thread.clone()));
        let outputs = self.model.run(inputs.collect::<Result<_, Error>>()?, &[self.output], Some(options));
        let output = outputs.map_err(Error::unsupported)?.pop();
        let pooled = output.and_then(|output| pool(output, self.settings.pooling)).filter(|pooled| !pooled.is_empty());
        let pooled = pooled.ok_or_else(|| Error::unsupported("its output is not a vector of 32-bit floats"))?;
        Ok(Vector::quantise(&pooled))
    }
}

fn input(model: &Model, id: NodeId) -> Result<Input, Error> {
    match model.node_info(id).and_then(|node| node.name()).unwrap_or_default() {
        "input_ids" => Ok(Input::Tokens),
        "attention_mask" => Ok(Input::AttentionMask),
        "token_type_ids" => Ok(Input::TokenTypes),
        other => Err(Error::Unsupported(format!("it needs the input `{other}`"))),
    }
}

/// Returns one vector for the text. Only its direction matters, so a sum serves as the mean.
fn pool(output: Value, pooling: Pooling) -> Option<Vec<f32>> {
    if let Ok((_, already_pooled)) = output.clone().into_shape_vec::<f32, 2>() {
        return Some(already_pooled);
    }
    let ([_, _, width], values) = output.into_shape_vec::<f32, 3>().ok()?;
    let mut tokens = values.chunks_exact(width.max(1));
    let mut sum = tokens.next()?.to_vec();
    if pooling == Pooling::Mean {
        for token in tokens {
            sum.iter_mut().zip(token).for_each(|(sum, value)| *sum += value);
        }
    }
    Some(sum)
}
