# Build it from the top of the repository: docker build -f ops/deploy/Dockerfile -t postern .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn --batch-mode -q -Dmaven.test.skip=true -pl ops -am package

# The embedded servers need glibc and OpenSSL 3, so this cannot be Alpine.
FROM eclipse-temurin:21-jre-noble
RUN useradd --system --uid 10001 postern && install -d -o postern -m 700 /var/lib/postern
COPY --from=build /src/ops/target/postern.jar /opt/postern.jar
USER 10001
ENV POSTERN_HOST=0.0.0.0 POSTERN_DATA_DIR=/var/lib/postern
VOLUME /var/lib/postern
EXPOSE 8470
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=50", "-XX:+ExitOnOutOfMemoryError", "-XX:MaxInlineLevel=7", "-XX:InlineSmallCode=1000", "-jar", "/opt/postern.jar"]
CMD ["serve"]
