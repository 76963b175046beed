# An image for CI. Make the package first, then:
#   scripts/package && docker build -t headlight -f packaging/Dockerfile build/package
FROM debian:12-slim
COPY headlight_*.deb /tmp/
RUN apt-get update && apt-get install -y --no-install-recommends /tmp/headlight_*.deb && rm -rf /tmp/headlight_*.deb /var/lib/apt/lists/*
RUN headlight doctor
CMD ["headlight", "--help"]
