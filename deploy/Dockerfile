# From the repository's root: docker build -f deploy/Dockerfile -t metaqnl .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/MetaQnl.Cli -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
RUN apt-get update \
    && apt-get install -y --no-install-recommends libz3-4 \
    && rm -rf /var/lib/apt/lists/* \
    && install -d -o 1654 -g 1654 /data
COPY --from=build /app /app
ENV PATH=/app:$PATH DOTNET_EnableDiagnostics=0
# The base image's own unprivileged user, by number so that Kubernetes can tell that it is not root.
USER 1654:1654
WORKDIR /data
VOLUME /data
EXPOSE 8080 11111 30000
ENTRYPOINT ["metaqnl"]
