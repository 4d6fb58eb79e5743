# Packages the Lambda functions as a container image. Run it after `scripts/dist lambda`:
#   docker build --provenance=false --file deploy/aws/Dockerfile --tag gistmark-lambda dist/lambda
FROM amazon/aws-lambda-provided:al2023
COPY bootstrap ${LAMBDA_RUNTIME_DIR}/bootstrap
# The base image requires a handler name, which gistmark ignores.
CMD ["gistmark"]
