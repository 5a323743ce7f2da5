description: The API behind its proxy
env_file: .env
services:
  api: {uses: [api, proxy]}
  proxy: {sidecar: proxy}
