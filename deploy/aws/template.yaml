AWSTemplateFormatVersion: "2010-09-09"
Transform: AWS::Serverless-2016-10-31
Description: gistmark on Lambda, with an existing Postgres database and Amazon MQ broker. See docs/running/lambda.md.

Parameters:
  DatabaseSecretArn:
    Type: String
    Description: A secret whose key `url` is the DATABASE_URL
  BrokerArn:
    Type: String
    Description: An Amazon MQ broker for RabbitMQ
  BrokerHost:
    Type: String
    Description: The broker's host name, without scheme or port
  BrokerSecretArn:
    Type: String
    Description: A secret with the broker's `username` and `password`. They go into a URL, so use letters and digits
  SubnetIds:
    Type: List<AWS::EC2::Subnet::Id>
    Description: Private subnets that reach the database, the broker and, through NAT, the web
  ApiSecurityGroupId:
    Type: AWS::EC2::SecurityGroup::Id
    Description: A security group that may connect to the database and the broker
  WorkerSecurityGroupId:
    Type: AWS::EC2::SecurityGroup::Id
    Description: A security group that may connect to the broker, but not to the database
  PublicUrl:
    Type: String
    Default: ""
    Description: The address that users see, if it is behind a CDN or an API mapping with a path
  QueuePrefix:
    Type: String
    Default: ""
    Description: A prefix for every queue name
  Architecture:
    Type: String
    Default: x86_64
    AllowedValues: [x86_64, arm64]
    Description: The architecture of the machine that built the zip

Globals:
  Function:
    CodeUri: ../../dist/lambda.zip
    Runtime: provided.al2023
    Handler: bootstrap
    Architectures: [!Ref Architecture]
    Environment:
      Variables:
        AMQP_URL: !Sub "amqps://{{resolve:secretsmanager:${BrokerSecretArn}:SecretString:username}}:\
          {{resolve:secretsmanager:${BrokerSecretArn}:SecretString:password}}@${BrokerHost}:5671/%2f"
        GISTMARK_QUEUE_PREFIX: !Ref QueuePrefix
        # Half a lease must cover the schedule's one-minute interval, the batch ahead of a task, and its own batch.
        GISTMARK_LEASE_SECS: "600"
        GISTMARK_LOG_FORMAT: json

Resources:
  Web:
    Type: AWS::Serverless::Function
    Properties:
      Description: Serves the API and the web UI
      MemorySize: 128
      Timeout: 29
      Role: !GetAtt WebRole.Arn
      LoggingConfig: { LogGroup: !Ref Logs }
      VpcConfig:
        SubnetIds: !Ref SubnetIds
        SecurityGroupIds: [!Ref ApiSecurityGroupId]
      Environment:
        Variables:
          DATABASE_URL: !Sub "{{resolve:secretsmanager:${DatabaseSecretArn}:SecretString:url}}"
          GISTMARK_PUBLIC_URL: !Ref PublicUrl
      Events:
        Requests:
          Type: HttpApi

  Pipeline:
    Type: AWS::Serverless::Function
    Properties:
      Description: Applies results, and sends the tasks that are due
      MemorySize: 256
      Timeout: 50
      Role: !GetAtt ConsumerRole.Arn
      LoggingConfig: { LogGroup: !Ref Logs }
      VpcConfig:
        SubnetIds: !Ref SubnetIds
        SecurityGroupIds: [!Ref ApiSecurityGroupId]
      Environment:
        Variables:
          DATABASE_URL: !Sub "{{resolve:secretsmanager:${DatabaseSecretArn}:SecretString:url}}"
      Events:
        Results:
          Type: MQ
          Properties:
            Broker: !Ref BrokerArn
            Queues: [!Sub "${QueuePrefix}scrapingresult.queue"]
            BatchSize: 32
            MaximumBatchingWindowInSeconds: 0
            SourceAccessConfigurations: [{ Type: BASIC_AUTH, URI: !Ref BrokerSecretArn }]
        EveryMinute:
          Type: Schedule
          Properties:
            Schedule: rate(1 minute)

  Worker:
    Type: AWS::Serverless::Function
    Properties:
      Description: Fetches and summarises pages
      MemorySize: 1024
      Timeout: 60
      Role: !GetAtt ConsumerRole.Arn
      LoggingConfig: { LogGroup: !Ref Logs }
      VpcConfig:
        SubnetIds: !Ref SubnetIds
        SecurityGroupIds: [!Ref WorkerSecurityGroupId]
      Events:
        Tasks:
          Type: MQ
          Properties:
            Broker: !Ref BrokerArn
            Queues: [!Sub "${QueuePrefix}tasks.queue"]
            # No more than GISTMARK_WORKER_CONCURRENCY, so that all pages of a batch are fetched at once.
            BatchSize: 32
            MaximumBatchingWindowInSeconds: 0
            SourceAccessConfigurations: [{ Type: BASIC_AUTH, URI: !Ref BrokerSecretArn }]

  Logs:
    Type: AWS::Logs::LogGroup
    Properties:
      RetentionInDays: 30

  WebRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{ Effect: Allow, Action: "sts:AssumeRole", Principal: { Service: lambda.amazonaws.com } }]
      ManagedPolicyArns: [!Ref RunInVpc]

  # An event source reads its queue with the role of its function.
  ConsumerRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{ Effect: Allow, Action: "sts:AssumeRole", Principal: { Service: lambda.amazonaws.com } }]
      ManagedPolicyArns: [!Ref RunInVpc]
      Policies:
        - PolicyName: ReadQueues
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - { Effect: Allow, Action: "mq:DescribeBroker", Resource: !Ref BrokerArn }
              - { Effect: Allow, Action: "secretsmanager:GetSecretValue", Resource: !Ref BrokerSecretArn }
              - { Effect: Allow, Action: ["ec2:DescribeSecurityGroups", "ec2:DescribeVpcs"], Resource: "*" }

  RunInVpc:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - { Effect: Allow, Action: ["logs:CreateLogStream", "logs:PutLogEvents"], Resource: !GetAtt Logs.Arn }
          - Effect: Allow
            Action:
              - ec2:AssignPrivateIpAddresses
              - ec2:CreateNetworkInterface
              - ec2:DeleteNetworkInterface
              - ec2:DescribeNetworkInterfaces
              - ec2:DescribeSubnets
              - ec2:UnassignPrivateIpAddresses
            Resource: "*"
          # Only the Lambda service needs the network, broker and secret permissions. This denies them to gistmark's
          # own code, which calls no AWS API.
          - Effect: Deny
            Action: ["ec2:*", "mq:*", "secretsmanager:*"]
            Resource: "*"
            Condition: { "Null": { "lambda:SourceFunctionArn": "false" } }

Outputs:
  Address:
    Value: !Sub "https://${ServerlessHttpApi}.execute-api.${AWS::Region}.${AWS::URLSuffix}/"
