//! HTTP. One thread answers it, and hands all work to the one that holds the project.

use std::convert::Infallible;
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use http_body_util::{BodyExt, Full, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{HeaderName, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, Response, StatusCode};
use hyper_util::rt::TokioIo;
use tokio::sync::oneshot;

use super::activity::Activity;
use super::api::{self, Answer, Call};
use super::guard::{Guard, parameter};
use super::page::page;
use super::workspace::{MAX_UPLOAD_MEGABYTES, Workspace};
use crate::error::{Error, Result};

const MAX_CALL_MEGABYTES: usize = 4;
const HEADERS: [(&str, &str); 5] = [
    ("cache-control", "no-store"),
    ("content-security-policy", "frame-ancestors 'none'"),
    ("cross-origin-resource-policy", "same-origin"),
    ("referrer-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
];

type Job = (Call, oneshot::Sender<Answer>);

pub struct Server {
    listener: TcpListener,
    guard: Guard,
    workspace: Workspace,
}

/// What every connection shares.
struct Front {
    guard: Guard,
    page: Bytes,
    activity: Activity,
    jobs: mpsc::Sender<Job>,
}

impl Server {
    /// On the loopback address. Port 0 is any free one.
    pub fn bind(path: &Path, port: u16) -> Result<Self> {
        let workspace = Workspace::new(path)?;
        let cannot = |cause| Error::new(format!("cannot listen on port {port}: {cause}")).with_help("choose another.");
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(cannot)?;
        let guard = Guard::new(listener.local_addr().map_err(cannot)?.port())?;
        Ok(Self { listener, guard, workspace })
    }

    pub fn address(&self) -> String {
        self.guard.address()
    }

    /// Until the program is stopped.
    pub fn run(self) -> Result<()> {
        let Self { listener, guard, mut workspace } = self;
        let (jobs, queue) = mpsc::channel::<Job>();
        let front = Front { guard, page: page()?.into(), activity: workspace.activity.clone(), jobs };
        let listening = std::thread::spawn(move || listen(listener, front));
        workspace.catch_up();
        for (call, answer) in queue {
            // The page may have been closed since it asked.
            let _ = answer.send(api::answer(call, &mut workspace));
        }
        let cause = listening.join().ok().and_then(std::io::Result::err);
        Err(Error::new(format!("the server stopped: {}", cause.map_or_else(String::new, |cause| cause.to_string()))))
    }
}

fn listen(listener: TcpListener, front: Front) -> std::io::Result<()> {
    listener.set_nonblocking(true)?;
    let front = Arc::new(front);
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        let listener = tokio::net::TcpListener::from_std(listener)?;
        loop {
            let Ok((stream, _)) = listener.accept().await else {
                // Such as too many open files, which passes.
                tokio::time::sleep(Duration::from_millis(100)).await;
                continue;
            };
            let _ = stream.set_nodelay(true);
            let front = front.clone();
            let service = service_fn(move |request| front.clone().serve(request));
            tokio::spawn(http1::Builder::new().serve_connection(TokioIo::new(stream), service));
        }
    })
}

impl Front {
    async fn serve(
        self: Arc<Self>,
        request: Request<Incoming>,
    ) -> std::result::Result<Response<Full<Bytes>>, Infallible> {
        let Answer { status, content_type, body } = self.answer(request).await.unwrap_or_else(|refusal| refusal);
        let mut response = Response::new(Full::new(body));
        *response.status_mut() = status;
        for (name, value) in HEADERS.into_iter().chain([("content-type", content_type)]) {
            response.headers_mut().insert(HeaderName::from_static(name), HeaderValue::from_static(value));
        }
        Ok(response)
    }

    async fn answer(&self, request: Request<Incoming>) -> std::result::Result<Answer, Answer> {
        let (head, body) = request.into_parts();
        if let Some(reason) = self.guard.refusal(&head) {
            return Err(Answer::refusal(StatusCode::FORBIDDEN, reason));
        }
        let call = match (&head.method, head.uri.path()) {
            (&Method::GET, "/") => return Ok(Answer::of("text/html; charset=utf-8", self.page.clone())),
            (&Method::GET, "/progress") => return Ok(Answer::json(&self.activity.report())),
            (&Method::POST, "/upload") => {
                let name = parameter(&head, "name").unwrap_or_default();
                Call::Upload { name, content: read(body, MAX_UPLOAD_MEGABYTES).await? }
            }
            (&Method::POST, "/call") => serde_json::from_slice(&read(body, MAX_CALL_MEGABYTES).await?)
                .map_err(|cause| Answer::refusal(StatusCode::BAD_REQUEST, &format!("This is no call: {cause}")))?,
            _ => return Err(Answer::refusal(StatusCode::NOT_FOUND, "There is no such page.")),
        };
        let (sender, answer) = oneshot::channel();
        let _ = self.jobs.send((call, sender));
        answer.await.map_err(|_| Answer::refusal(StatusCode::SERVICE_UNAVAILABLE, "Kohorta has stopped."))
    }
}

async fn read(body: Incoming, megabytes: usize) -> std::result::Result<Bytes, Answer> {
    let limit = megabytes * 1_000_000;
    let too_large = || Answer::refusal(StatusCode::PAYLOAD_TOO_LARGE, &format!("The limit is {megabytes} MB."));
    if body.size_hint().lower() > limit as u64 {
        return Err(too_large());
    }
    Ok(Limited::new(body, limit).collect().await.map_err(|_| too_large())?.to_bytes())
}
