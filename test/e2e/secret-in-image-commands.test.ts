import {manifest} from '../support/project'
import {ruleTable} from '../support/rule-table'
import {pem, RANDOM as R, randomText, TOKEN} from '../support/secrets'

const HEX = randomText(40, 3, '0123456789ABCDEF')
const MOUNT = 'RUN --mount=type=secret,id=t,env=T'
const row = (text, expected, files = {}) => [
  text.replaceAll(R, 'R').replaceAll(TOKEN, 'TOKEN'),
  {Dockerfile: `FROM x\n${text}\n`, ...files},
  expected.map((one) => one.replace(' ', ' Dockerfile:')),
]

ruleTable('secret-in-image', [
  ...[
    `RUN git clone https://${TOKEN}@host/r`,
    `RUN git clone https://${R}@host/r`,
    `RUN tool --password ${R}`,
    `RUN tool --api-key=${R}`,
    `RUN curl -fsSu me:${R} https://host`,
    `RUN curl -H "Authorization: Bearer ${R}" https://host`,
    `RUN curl -H 'X-Api-Key: ${R}' https://host`,
    `RUN echo ${R} > /app/token`,
    `RUN npm config set //host/:_authToken ${R}`,
    `RUN git config --global url."https://me:${R}@host/".insteadOf https://host/`,
    `RUN pip install --index-url https://me:${R}@host/simple a`,
    `RUN mysql -uroot -p${R}`,
    `RUN echo root:${R} | chpasswd`,
    `RUN echo "machine h login me password ${R}" > ~/.netrc`,
    `CMD ["app", "--token", "${R}"]`,
    `ENTRYPOINT ["sh", "-c", "app --token ${R}"]`,
    `HEALTHCHECK --interval=5s CMD redis-cli -a ${R} ping`,
    `LABEL a=b api.token="${R}"`,
    `ADD https://me:${R}@host/a /a`,
    `${MOUNT} echo "_authToken=$T" > .npmrc`,
    `${MOUNT} cp /run/secrets/t /app/t`,
    `${MOUNT} X=$(cat /run/secrets/t) && npm config set _authToken "$X"`,
    `${MOUNT} { echo a; echo $T; } | tee /a && rm /b`,
  ].map((text) => row(text, ['error 2'])),
  row(`RUN API_SECRET=${R} ./setup`, ['error 2 API_SECRET']),
  row(`RUN a \\\n && export API_SECRET="${R}"`, ['error 3 API_SECRET']),
  row(`RUN echo API_SECRET=${R} >> /app/.env`, ['error 2 API_SECRET']),
  row(`COPY <<END /app/.env\nA=1\nAPI_SECRET=${R}\nEND`, ['error 4 API_SECRET']),
  row(`COPY <<END /k\n${pem(R)}\nEND`, ['error 3']),
  row(`RUN <<END\nset -e\ntool --password ${R}\nEND`, ['error 4']),
  row(`RUN cat > /c.json <<END\n{"password": "${R}"}\nEND`, ['error 3']),
  row(`RUN echo ${R} > /a`, ['warning 2']),
  row('RUN SECRET_KEY=build ./collect', ['warning 2 SECRET_KEY']),
  row('RUN SEED=hunter2 ./a', ['error 2 SEED'], {'envctl.yaml': manifest('SEED, sensitive: true')}),
  row('RUN tool --password hunter2\nFROM y', ['warning 2']),
  row('ARG MY_VAR\nRUN echo "//host/:_authToken=$MY_VAR" > .npmrc', ['error 3 MY_VAR']),
  row('ARG U\nARG P\nRUN printf "machine h login %s password %s" $U $P > .netrc\nFROM y', ['warning 4 P']),
  row('ARG K\nRUN echo "$K" > /root/.ssh/id_rsa', ['error 3 K']),
  row('ARG NPM_TOKEN\nRUN echo "_authToken=$NPM_TOKEN" > .npmrc', ['error 2 NPM_TOKEN']),
  ...[
    `RUN echo "${HEX.toLowerCase()} *a.tgz" | sha1sum -c && git checkout ${HEX.toLowerCase()}`,
    `RUN key='${HEX}'; gpg --recv-key ${HEX}`,
    `RUN echo ${HEX} > /REVISION`,
    `RUN echo "ssh-ed25519 AAAAC3${R}" > /root/.ssh/authorized_keys`,
    `RUN STRIPE_KEY=pk_live_${R} npm run build`,
    'RUN DB_PASSWORD=$(openssl rand -hex 16) ./a --password "$DB_PASSWORD" --token-file /run/t',
    'RUN SECRET_KEY_BASE=dummy rails assets:precompile',
    'RUN adduser --disabled-password app',
    'ARG REGISTRY\nRUN echo "registry=$REGISTRY" > .npmrc',
    "ARG T\nRUN echo '_authToken=${T}' > .npmrc",
    `${MOUNT} echo "_authToken=$T" > ~/.npmrc && npm ci && rm -f /root/.npmrc`,
    `${MOUNT} npm config set _authToken $T && npm ci && npm config delete _authToken`,
    `${MOUNT} --mount=type=tmpfs,target=/t echo $T > /t/a`,
    `${MOUNT} curl -H "Authorization: Bearer $T" https://host > /a`,
    'ENV DATABASE_URL=postgresql://user:pass@localhost/dummy\nFROM y',
  ].map((text) => row(text, [])),
  [
    'in dockerfile_inline, once',
    {
      'compose.yaml': `services:\n  a:\n    build:\n      dockerfile_inline: |\n        FROM x\n        RUN a ${TOKEN}\n`,
    },
    ['error compose.yaml:6'],
    {only: true},
  ],
])
