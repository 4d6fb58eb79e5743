//! Tests of both transports, with a real RabbitMQ.

use gistmark_queue::{Broker, Queue, QueueError, Task};
use gistmark_testkit::{Proxy, TestQueues};

fn task(url: &str) -> Task {
    Task { url: url.to_owned(), ..Task::default() }
}

async fn carries_messages_in_order(broker: Broker) {
    broker.publish(&[task("one"), task("two")]).await.expect("published");
    assert_eq!(broker.backlog(Queue::Tasks).await.expect("a backlog").waiting, 2);

    let mut tasks = broker.subscribe::<Task>(1);
    for url in ["one", "two"] {
        let delivery = tasks.next().await;
        assert_eq!((delivery.message.url.as_str(), delivery.redelivered), (url, false));
        delivery.receipt.ack().await;
    }
    let backlog = broker.backlog(Queue::Tasks).await.expect("a backlog");
    assert_eq!((backlog.waiting, backlog.consumers), (0, 1));
}

#[tokio::test]
async fn in_process_queues_carry_messages_in_order() {
    carries_messages_in_order(Broker::in_process()).await;
}

#[tokio::test]
async fn rabbitmq_carries_messages_in_order() {
    let queues = TestQueues::new().await;
    carries_messages_in_order(Broker::amqp(&queues.url, &queues.prefix).unwrap()).await;
}

#[tokio::test]
async fn an_unreadable_message_goes_to_the_dead_queue_and_the_next_arrives() {
    let queues = TestQueues::new().await;
    queues.publish("tasks.queue", "not JSON").await;
    queues.publish("tasks.queue", r#"{"url": "good"}"#).await;

    let mut tasks = Broker::amqp(&queues.url, &queues.prefix).unwrap().subscribe::<Task>(1);

    assert_eq!(tasks.next().await.message.url, "good");
    assert_eq!(queues.take_text("dead.queue").await, "not JSON");
}

#[tokio::test]
async fn after_a_cut_an_unacknowledged_message_is_redelivered() {
    let queues = TestQueues::new().await;
    let proxy = Proxy::before(&queues.url).await;
    let broker = Broker::amqp(&proxy.url, &queues.prefix).unwrap();
    let mut tasks = broker.subscribe::<Task>(1);
    broker.publish(&[task("held")]).await.unwrap();
    assert!(!tasks.next().await.redelivered);

    proxy.cut();
    assert!(matches!(broker.publish(&[task("refused")]).await, Err(QueueError::Unavailable { .. })));
    proxy.restore();

    let again = tasks.next().await;
    assert_eq!((again.message.url.as_str(), again.redelivered), ("held", true));
}

#[tokio::test]
async fn deleted_queues_are_declared_again() {
    let queues = TestQueues::new().await;
    let broker = Broker::amqp(&queues.url, &queues.prefix).unwrap();
    let mut tasks = broker.subscribe::<Task>(1);
    broker.publish(&[task("before")]).await.unwrap();
    tasks.next().await.receipt.ack().await;

    queues.delete().await;
    broker.publish_patiently(&task("after")).await;

    assert_eq!(tasks.next().await.message.url, "after");
}

#[tokio::test]
async fn wrong_credentials_are_refused_at_once_and_not_shown_in_the_error() {
    let queues = TestQueues::new().await;
    let mut url = url::Url::parse(&queues.url).unwrap();
    url.set_password(Some("hushhush")).unwrap();

    let error = Broker::amqp(url.as_str(), &queues.prefix).unwrap().wait_until_ready().await.unwrap_err();

    assert!(matches!(error, QueueError::Refused { .. }), "{error}");
    assert!(!error.to_string().contains("hushhush"));
}

async fn closing_puts_unread_messages_back_unmarked(broker: Broker) {
    broker.publish(&["one", "two", "three", "four", "five"].map(task)).await.expect("published");
    let mut tasks = broker.subscribe::<Task>(3);
    let first = tasks.next().await;

    tasks.close_after(first.receipt.ack()).await;

    assert_eq!(broker.backlog(Queue::Tasks).await.expect("a backlog").waiting, 4);
    let (mut tasks, mut urls) = (broker.subscribe::<Task>(4), Vec::new());
    for _ in 0..4 {
        let delivery = tasks.next().await;
        assert!(!delivery.redelivered, "{}", delivery.message.url);
        urls.push(delivery.message.url);
    }
    urls.sort();
    assert_eq!(urls, ["five", "four", "three", "two"]);
}

#[tokio::test]
async fn closing_puts_unread_messages_back_unmarked_in_both_transports() {
    let queues = TestQueues::new().await;
    closing_puts_unread_messages_back_unmarked(Broker::in_process()).await;
    closing_puts_unread_messages_back_unmarked(Broker::amqp(&queues.url, &queues.prefix).unwrap()).await;
}
