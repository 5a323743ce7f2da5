description: A pack for the egress proxy, with settings for its clients and for its own container
env:
  - name: PROXY_URL
    description: Where clients reach the proxy
    default: http://proxy:8787
    type: url
sidecar_env:
  - name: PROXY_PORT
    description: The port that the proxy listens on
    default: 8787
    type: port
  - name: API_KEY
    sensitive: true
  - name: PROXY_CACHE_DIR
    value: /var/cache/proxy
