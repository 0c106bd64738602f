FROM node:22-bookworm-slim AS build
WORKDIR /source
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
# Packing builds the package. The image gets it with all of its optional peers.
RUN npm pack && npm install --prefix /app ./dperms-*.tgz acme-client@5 libsql@0.5 pg@8

FROM node:22-bookworm-slim
COPY --from=build /app/node_modules /app/node_modules
RUN install -d -o node -g node -m 700 /data /var/www/.cache
ENV NODE_ENV=production PATH=/app/node_modules/.bin:$PATH PORT=80
USER node
WORKDIR /data
VOLUME /data /var/www/.cache
EXPOSE 80 443
ENTRYPOINT ["dperms"]
CMD ["serve"]
