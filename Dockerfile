FROM python:3.12-slim-bookworm AS base

# Microsoft's ODBC driver needs these libraries, which the slim image lacks.
RUN apt-get update \
    && apt-get install -y --no-install-recommends unixodbc libltdl7 libkrb5-3 libgssapi-krb5-2 \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home bathtub \
    && install -d -o bathtub -g bathtub /data

ENV PYTHONUNBUFFERED=1 PIP_NO_CACHE_DIR=1
WORKDIR /src
COPY pyproject.toml README.md ./
COPY migrations migrations
COPY service service
RUN pip install ".[postgresql,mysql,mssql-python,notices]"
# mssql-python brings the driver, under Microsoft's licence. This lets pyodbc find it too.
RUN driver=$(find /usr/local/lib -path "*/debian_ubuntu/$(uname -m | sed s/aarch64/arm64/)/lib/libmsodbcsql-18*") \
    && test -f "$driver" \
    && printf '[ODBC Driver 18 for SQL Server]\nDriver = %s\n' "$driver" >> /etc/odbcinst.ini


# The tests that a real SQL Server adds to: docker compose run --rm tests
FROM base AS tests
RUN pip install ".[test]"
COPY config config
COPY tests tests
USER 10001
# The other folders have tests that read the docs and benchmarks, which the image lacks.
CMD ["python", "-m", "pytest", "-p", "no:cacheprovider", "-k", "pyodbc or mssql", \
     "tests/sources", "tests/store", "tests/jobs", "tests/cli"]


FROM base AS service
USER 10001
WORKDIR /data
VOLUME /data
# Any address but loopback needs BATHTUB_SERVER__TOKEN.
ENV BATHTUB_SERVER__HOST=0.0.0.0
EXPOSE 8000
HEALTHCHECK --interval=60s --timeout=10s --start-period=10m \
    CMD ["python", "-c", "import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8000/healthz')"]
ENTRYPOINT ["bathtub"]
CMD ["serve"]
