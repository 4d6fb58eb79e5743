//! The settings, each a variable and a flag. `docs/running/settings.md` describes them.
//!
//! They are kept as text until a command needs them. So `summarize` is not stopped by a bad `DATABASE_URL`, and an
//! error is one line that names the setting and never repeats its value, which may hold a password.

use std::fmt::Display;
use std::net::{SocketAddr, ToSocketAddrs};
use std::num::{NonZeroU16, NonZeroU32};
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use gistmark_api::{Limits, Location, MeaningConfig, MeaningSwitch, OpenMode};
use gistmark_queue::{Broker, QueueError};
use gistmark_worker::{Worker, WriterConfig};
use url::Url;

const SECS_PER_DAY: u64 = 24 * 60 * 60;
const LLM_TIMEOUT: Duration = Duration::from_secs(45);

/// Declares each setting once: as a flag, as a variable, and as a method that gives its [`Setting`].
macro_rules! settings {
    ($($(#[$meta:meta])+ $field:ident: $variable:literal = $value_name:literal;)+) => {
        #[derive(clap::Args)]
        pub struct Settings {$(
            $(#[$meta])+
            #[arg(long, global = true, env = $variable, hide_env_values = true, value_name = $value_name)]
            $field: Option<String>,
        )+}

        impl Settings {$(
            pub fn $field(&self) -> Setting<'_> {
                Setting { name: $variable, text: self.$field.as_deref().map(str::trim).filter(|text| !text.is_empty()) }
            }
        )+}
    };
}

settings! {
    /// postgres://… or sqlite://… [default: SQLite in the data folder]
    database_url: "DATABASE_URL" = "URL";
    /// amqp://… or amqps://… [default: queues in process]
    amqp_url: "AMQP_URL" = "URL";
    /// Address to serve on [default: 127.0.0.1:8080]
    listen: "GISTMARK_LISTEN" = "ADDRESS";
    /// Where the SQLite file and downloaded models live [default: the platform's data folder]
    data_dir: "GISTMARK_DATA_DIR" = "FOLDER";
    /// Address behind a proxy; may have a path prefix
    public_url: "GISTMARK_PUBLIC_URL" = "URL";
    /// Serve without accounts on an address other than loopback
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    open: "GISTMARK_OPEN" = "BOOL";
    /// Origins, comma-separated, whose pages may call the API
    cors_origins: "GISTMARK_CORS_ORIGINS" = "ORIGINS";
    /// Hosts, addresses or CIDR ranges, comma-separated, that may be fetched although private
    fetch_allow: "GISTMARK_FETCH_ALLOW" = "HOSTS";
    /// HTTP or SOCKS proxy for fetching pages
    fetch_proxy: "GISTMARK_FETCH_PROXY" = "URL";
    /// Fetches under way per host [default: 2]
    #[arg(allow_negative_numbers = true)]
    host_concurrency: "GISTMARK_HOST_CONCURRENCY" = "N";
    /// Pause between fetch starts per host [default: 500]
    #[arg(allow_negative_numbers = true)]
    host_delay_ms: "GISTMARK_HOST_DELAY_MS" = "MS";
    /// How long a worker may have a task before it is sent again [default: 120]
    #[arg(allow_negative_numbers = true)]
    lease_secs: "GISTMARK_LEASE_SECS" = "SECS";
    /// How often a fetched link is checked again; 0 for never [default: 90]
    #[arg(allow_negative_numbers = true)]
    recheck_days: "GISTMARK_RECHECK_DAYS" = "DAYS";
    /// Search by meaning: off, on, a Hugging Face model's name, or a folder [default: as chosen in the web UI]
    meaning: "GISTMARK_MEANING" = "MODEL";
    /// A mirror to download that model from [default: Hugging Face]
    hf_endpoint: "HF_ENDPOINT" = "URL";
    /// Put before every queue name
    queue_prefix: "GISTMARK_QUEUE_PREFIX" = "PREFIX";
    /// Pages that one worker has under way [default: 64]
    worker_concurrency: "GISTMARK_WORKER_CONCURRENCY" = "N";
    /// OpenAI-compatible endpoint that writes summaries, such as http://localhost:11434/v1
    llm_url: "GISTMARK_LLM_URL" = "URL";
    /// The model to ask there
    llm_model: "GISTMARK_LLM_MODEL" = "NAME";
    /// The key for that endpoint, if it wants one
    llm_api_key: "GISTMARK_LLM_API_KEY" = "KEY";
    /// How long the model may take over a summary [default: 45]
    llm_timeout_secs: "GISTMARK_LLM_TIMEOUT_SECS" = "SECS";
    /// Summaries that one worker asks the model for at once [default: 1]
    #[arg(allow_negative_numbers = true)]
    llm_concurrency: "GISTMARK_LLM_CONCURRENCY" = "N";
    /// error, warn, info, debug or trace [default: info]
    log_level: "GISTMARK_LOG_LEVEL" = "LEVEL";
    /// text or json [default: text]
    log_format: "GISTMARK_LOG_FORMAT" = "FORMAT";
}

/// One setting as it was given. An empty value counts as not set.
pub struct Setting<'a> {
    name: &'static str,
    text: Option<&'a str>,
}

impl Setting<'_> {
    pub fn parse<T: FromStr<Err: Display>>(&self) -> Result<Option<T>> {
        self.read(str::parse)
    }

    pub fn read<T, E: Display>(&self, read: impl FnOnce(&str) -> Result<T, E>) -> Result<Option<T>> {
        self.text.map(read).transpose().map_err(|cause| self.bad(cause))
    }

    fn count(&self) -> Result<Option<u64>> {
        self.read(|text| text.parse::<u32>().map(u64::from).map_err(|_| "it must be a whole number, 0 or more"))
    }

    fn at_least_one<T: FromStr>(&self) -> Result<Option<T>> {
        self.read(|text| text.parse().map_err(|_| "it must be a whole number, at least 1 and not huge"))
    }

    fn secs(&self) -> Result<Option<Duration>> {
        Ok(self.at_least_one::<NonZeroU32>()?.map(|secs| Duration::from_secs(secs.get().into())))
    }

    fn concurrency(&self) -> Result<Option<usize>> {
        Ok(self.at_least_one::<NonZeroU16>()?.map(|count| count.get().into()))
    }

    fn is_on(&self) -> Result<bool> {
        let switch = self.read(|text| match text.to_ascii_lowercase().as_str() {
            "1" | "true" | "yes" | "on" => Ok(true),
            "0" | "false" | "no" | "off" => Ok(false),
            _ => Err("it must be true or false"),
        });
        Ok(switch?.unwrap_or(false))
    }

    fn bad(&self, cause: impl Display) -> anyhow::Error {
        anyhow!("{} is not valid: {cause}", self.name)
    }
}

impl Settings {
    pub fn address(&self) -> Result<SocketAddr> {
        let resolve = |text: &str| {
            let addresses = text.to_socket_addrs().ok().and_then(|found| found.min_by_key(SocketAddr::is_ipv6));
            addresses.ok_or("it must be an address and a port, such as 127.0.0.1:8080")
        };
        Ok(self.listen().read(resolve)?.unwrap_or(SocketAddr::from(([127, 0, 0, 1], 8080))))
    }

    pub fn database(&self) -> Result<Location> {
        if let Some(location) = self.database_url().parse()? {
            return Ok(location);
        }
        let folder = self.data_folder()?.context("this user has no data folder: set GISTMARK_DATA_DIR")?;
        Ok(Location::file(&folder.join("gistmark.db")))
    }

    fn data_folder(&self) -> Result<Option<PathBuf>> {
        Ok(self.data_dir().parse::<PathBuf>()?.or_else(|| Some(dirs::data_dir()?.join("gistmark"))))
    }

    pub fn meaning_config(&self) -> Result<MeaningConfig> {
        let http_url = |text: &str| {
            let url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
            url.ok_or("it must be a URL that starts with http:// or https://")
        };
        let mut config = MeaningConfig::default();
        config.switch = self.meaning().parse()?.unwrap_or_default();
        config.models_folder = self.data_folder()?.map(|folder| folder.join("models"));
        if config.switch != MeaningSwitch::Off {
            config.hub = self.hf_endpoint().read(http_url)?;
        }
        Ok(config)
    }

    /// RabbitMQ, if there is an `AMQP_URL`.
    pub fn rabbitmq(&self) -> Result<Option<Broker>> {
        let (url, prefix) = (self.amqp_url(), self.queue_prefix());
        let broker = url.text.map(|text| Broker::amqp(text, prefix.text.unwrap_or_default())).transpose();
        broker
            .map_err(|error| if matches!(error, QueueError::BadPrefix(_)) { prefix.bad(error) } else { url.bad(error) })
    }

    /// RabbitMQ, for a role that cannot work without it.
    pub fn required_rabbitmq(&self) -> Result<Broker> {
        self.rabbitmq()?
            .context("AMQP_URL is not set: the api and its workers meet at RabbitMQ. `gistmark serve` needs none")
    }

    /// `is_on_loopback` says whether only this machine can reach the server.
    pub fn api_config(&self, is_on_loopback: bool) -> Result<gistmark_api::Config> {
        let defaults = gistmark_api::Config::default();
        let origins = |text: &str| text.split(',').filter(|origin| !origin.trim().is_empty()).map(str::parse).collect();
        Ok(gistmark_api::Config {
            public_url: self.public_url().parse()?,
            open_mode: match (self.open().is_on()?, is_on_loopback) {
                (true, _) => OpenMode::Anywhere,
                (false, true) => OpenMode::Loopback,
                (false, false) => OpenMode::Closed,
            },
            cors_origins: self.cors_origins().read(origins)?.unwrap_or_default(),
            limits: Limits {
                host_concurrency: self.host_concurrency().concurrency()?.unwrap_or(defaults.limits.host_concurrency),
                host_delay: self.host_delay_ms().count()?.map_or(defaults.limits.host_delay, Duration::from_millis),
                lease: self.lease_secs().secs()?.unwrap_or(defaults.limits.lease),
            },
            recheck_interval: match self.recheck_days().count()? {
                None => defaults.recheck_interval,
                Some(0) => None,
                Some(days) => Some(Duration::from_secs(days * SECS_PER_DAY)),
            },
        })
    }

    pub fn worker(&self) -> Result<Worker> {
        self.fetch_proxy().read(gistmark_queue::check_password_is_encoded)?;
        let defaults = gistmark_worker::Config::default();
        let config = gistmark_worker::Config {
            fetch_allow: self.fetch_allow().parse()?.unwrap_or_default(),
            proxy: self.fetch_proxy().parse()?,
            concurrency: self.worker_concurrency().concurrency()?.unwrap_or(defaults.concurrency),
            writer: self.writer()?,
            writer_concurrency: self.llm_concurrency().concurrency()?.unwrap_or(defaults.writer_concurrency),
            host_delay: self.host_delay_ms().count()?.map_or(defaults.host_delay, Duration::from_millis),
            lease: self.lease_secs().secs()?.unwrap_or(defaults.lease),
            ..defaults
        };
        Worker::new(config).map_err(|error| anyhow!("{error}"))
    }

    fn writer(&self) -> Result<Option<WriterConfig>> {
        let Some(endpoint) = self.llm_url().parse()? else { return Ok(None) };
        Ok(Some(WriterConfig {
            endpoint,
            model: self.llm_model().parse()?.context("GISTMARK_LLM_URL needs GISTMARK_LLM_MODEL beside it")?,
            api_key: self.llm_api_key().parse()?,
            timeout: self.llm_timeout_secs().secs()?.unwrap_or(LLM_TIMEOUT),
        }))
    }
}
