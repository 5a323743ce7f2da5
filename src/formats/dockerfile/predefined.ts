// The names that a Dockerfile may use, or be given, without declaring them.
import {nameTest} from '../name-list'

/** Every RUN gets these from the build's arguments, with no `ARG`. */
export function isProxyArgument(name: string): boolean {
  return /^(?:https?|ftp|no|all)_proxy$/i.test(name)
}

/** These are meant for the builder, and for no instruction. */
export const isBuilderArgument = nameTest('BUILDKIT_* BUILDX_* DOCKER_BUILDKIT SOURCE_DATE_EPOCH')

/** BuildKit declares these above the first `FROM`. */
export const isPlatformArgument = nameTest(`
  BUILDPLATFORM BUILDOS BUILDOSVERSION BUILDARCH BUILDVARIANT
  TARGETPLATFORM TARGETOS TARGETOSVERSION TARGETARCH TARGETVARIANT TARGETSTAGE`)

const isCommon = nameTest('PATH HOME HOSTNAME PWD LANG LANGUAGE LC_ALL TERM SHELL LD_LIBRARY_PATH')

/** A part of an image's name, and what such images set. */
const BY_IMAGE: readonly (readonly [RegExp, (name: string) => boolean])[] = [
  [/node/, nameTest('NODE_VERSION YARN_VERSION')],
  [/python/, nameTest('PYTHON_VERSION PYTHON_PIP_VERSION')],
  [/golang/, nameTest('GOLANG_VERSION GOPATH GOTOOLCHAIN')],
  [/ruby/, nameTest('RUBY_VERSION RUBY_MAJOR GEM_HOME BUNDLE_APP_CONFIG')],
  [/php|wordpress|composer/, nameTest('PHP_VERSION PHP_INI_DIR PHPIZE_DEPS APACHE_CONFDIR COMPOSER_HOME')],
  [/rust/, nameTest('RUST_VERSION CARGO_HOME RUSTUP_HOME')],
  [/jdk|jre|java|temurin|corretto|maven|gradle|tomcat/, nameTest('JAVA_HOME JAVA_VERSION MAVEN_HOME CATALINA_HOME')],
  [/postg|pgvector|timescale/, nameTest('PG_MAJOR PG_VERSION PGDATA')],
  [/dotnet/, nameTest('APP_UID DOTNET_* ASPNET*')],
  [/cuda|nvidia|pytorch/, nameTest('CUDA_* NVIDIA_* NV_*')],
  [/jupyter/, nameTest('NB_* CONDA_DIR')],
]

/** Whether an image is known or likely to set a name, as `redis` sets `REDIS_VERSION`. */
export function mayBeSetBy(image: string, name: string): boolean {
  const product = /^([A-Z]{3,})_(?:VERSION|HOME|MAJOR)$/.exec(name)?.[1]?.toLowerCase()
  const [repository = ''] = image.toLowerCase().split(/:(?!\d+\/)/)
  return (
    isCommon(name) ||
    (product !== undefined && repository.split(/[^a-z]/).includes(product)) ||
    BY_IMAGE.some(([pattern, sets]) => pattern.test(repository) && sets(name))
  )
}
