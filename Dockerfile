FROM rust:1.95-bookworm AS build
WORKDIR /src
COPY . .
# There are no cache mounts, because they need BuildKit.
RUN cargo build --release --locked --package gistmark \
    && cp target/release/gistmark /usr/local/bin/gistmark \
    && rm -rf target /usr/local/cargo/registry

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --no-create-home --home-dir /data gistmark \
    && install --directory --owner gistmark --group gistmark /data
COPY --from=build /usr/local/bin/gistmark /usr/local/bin/gistmark
USER 10001:10001
ENV GISTMARK_LISTEN=0.0.0.0:8080 GISTMARK_DATA_DIR=/data
EXPOSE 8080
HEALTHCHECK CMD ["gistmark", "health"]
ENTRYPOINT ["gistmark"]
CMD ["serve"]
