description: The HTTP API
env:
  - name: API_KEY
    description: Key for the payment provider
    sensitive: true
    required: true
  - name: SENTRY_DSN
    description: Where errors are reported
    sensitive: true
    required: [production]
    type: url
  - name: LOG_LEVEL
    description: How much to log
    default: info
    enum: [debug, info, warn, error]
  - name: SUPPORT_EMAIL
    description: Shown on error pages, if set
    type: email
  - name: DB_PASSWORD
    description: Password of the application's database user
    sensitive: true
    required: true
    example: change-me
    scope: host
  - name: DATABASE_URL
    value: postgres://app:${DB_PASSWORD}@db/app
  - name: CONFIG_DIR
    value: /etc/app
  - name: UPLOAD_DIR
    value: /var/lib/app/uploads
  - name: PYTHONUNBUFFERED
    description: Write logs at once
    default: 1
    scope: build
  - name: PIP_TOKEN
    description: Token for the private package index
    sensitive: true
    scope: build
