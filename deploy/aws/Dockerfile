# The functions as a container image, after `scripts/dist lambda`:
#   docker build --provenance=false --file deploy/aws/Dockerfile --tag gistmark-lambda dist/lambda
FROM amazon/aws-lambda-provided:al2023
COPY bootstrap ${LAMBDA_RUNTIME_DIR}/bootstrap
# The base image insists on the name of a handler, which gistmark does not read.
CMD ["gistmark"]
