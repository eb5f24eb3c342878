# Build from the root of the repository: docker build --file docker/Dockerfile .
FROM python:3.11-slim AS build
WORKDIR /source
COPY pyproject.toml constraints.txt hatch_build.py README.md ./
COPY companies companies
COPY config config
COPY diagnostics diagnostics
COPY templates templates
RUN python -m venv /opt/lakmus \
    && /opt/lakmus/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
RUN useradd --uid 10001 --home-dir /data --no-create-home lakmus \
    && install --directory --owner lakmus --group lakmus --mode 700 /data
COPY --from=build /opt/lakmus /opt/lakmus
COPY --chmod=755 docker/entrypoint /usr/local/bin/entrypoint
ENV PATH=/opt/lakmus/bin:$PATH LAKMUS_HOME=/data LAKMUS_PRODUCTION=true LAKMUS_HOST=0.0.0.0
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=120s CMD ["entrypoint", "health", "web"]
ENTRYPOINT ["entrypoint"]
CMD ["web"]
