# The sample contract is in manifests/. The fixtures are broken on purpose.
ignore: [fixtures/**]
