//! The typical wording of each kind of wall, in lower case, with `|` between the alternatives.

use crate::Unreadable;

pub struct Wall {
    pub failure: Unreadable,
    /// Whole titles, without punctuation or a leading status code.
    pub titles: &'static str,
    /// Parts of sentences that address the visitor.
    pub phrases: &'static str,
}

pub const WALLS: [Wall; 3] = [
    Wall {
        failure: Unreadable::Challenge,
        titles: "just a moment|one moment|one moment please|please wait|one more step|attention required|captcha|\
            security check|security checkpoint|security verification|human verification|bot verification|robot check|\
            verification required|are you a robot|are you human|are you a human|robot or human|checking your browser|\
            verify you are human|verifying you are human|making sure you re not a bot|client challenge|access denied|\
            access to this page has been denied|pardon our interruption|you have been blocked|request rejected|\
            einen moment|nur einen moment|un instant|un momento|um momento|один момент|вы не робот|请稍候|安全验证",
        phrases: "you are a person|you are human|you're human|you are a human|you're a human|you are a real person|\
            you're a real person|you are not a robot|you're not a robot|you are not a bot|you're not a bot|\
            you were a bot|are you a robot|checking your browser|verifying your browser|your browser will redirect|\
            checking if the site connection|security of your connection|unusual traffic|unusual activity from|\
            javascript and cookies to continue|enable js and disable|complete the security check|complete the captcha|\
            solve the captcha|complete the challenge|press & hold|press and hold the button|characters you see|\
            request is being verified|security service to protect|you have been blocked|incident id|ray id|\
            you don't have permission to access|requested url was rejected|using automation tools|\
            sie ein mensch sind|sie kein roboter|vous êtes humain|vous êtes un humain|n'êtes pas un robot|\
            eres humano|es un ser humano|no eres un robot|você é humano|não é um robô|non sei un robot|\
            вы не робот|вы человек|您是真人|人机验证|人間であることを|ロボットではない",
    },
    Wall {
        failure: Unreadable::ErrorPage,
        titles: "403|404|410|500|502|503|not found|page not found|file not found|404 page not found|page not found 404|\
            page does not exist|that page can t be found|this page could not be found|page unavailable|forbidden|\
            unauthorized|bad request|bad gateway|gateway timeout|gateway time|internal server|server|application|\
            service unavailable|service temporarily unavailable|too many requests|slow down|something went wrong|\
            down for maintenance|under maintenance|establishing a database connection|account suspended|\
            seite nicht gefunden|page introuvable|page non trouvée|página no encontrada|pagina non trovata|\
            página não encontrada|pagina niet gevonden|страница не найдена|页面不存在|页面未找到|ページが見つかりません",
        phrases: "page you are looking for|page you're looking for|page you were looking for|page you requested|\
            requested url was not found|not found on this server|requested page could not|this page could not be found|\
            this page doesn't exist|this page does not exist|that page doesn't exist|page can't be found|\
            we can't find th|we couldn't find th|we could not find th|nothing was found at this location|\
            server encountered an|server is temporarily unable|an unexpected error|please try again later|\
            too many requests|we'll be back s|account has been suspended|exception has occurred|\
            seite wurde nicht gefunden|seite konnte nicht gefunden|seite existiert nicht|page que vous cherchez|\
            page que vous recherchez|page demandée|página que buscas|página solicitada|pagina che stai cercando|\
            página que você procura|страница не найдена|страницы не существует|访问的页面不存在|お探しのページ",
    },
    Wall {
        failure: Unreadable::ConsentWall,
        titles: "before you continue|we value your privacy|your privacy choices|cookie consent|consent|\
            bevor sie fortfahren|avant de continuer|antes de continuar|prima di continuare",
        phrases: "we use cookies|site uses cookies|we and our partners|accept all|reject all|accept cookies|\
            wir verwenden cookies|wir nutzen cookies|alle akzeptieren|nous utilisons des cookies|tout accepter|\
            utilizamos cookies|usamos cookies|aceptar todo|utilizziamo i cookie|accetta tutto|we gebruiken cookies",
    },
];

pub const COOKIES: &str = "cookie|consent|tracking|personal data|privacy|datenschutz|куки|クッキー|쿠키";

pub const ASKS_CONSENT: &str = "we use|uses cookies|our partners|accept|agree|reject|akzeptier|zustimm|einwillig|\
    verwende|utilis|utiliz|acept|aceit|accett|akkoord|akcept|согла|использу|同意|동의";

pub const ASKS_FOR_SCRIPTS: &str = "please enable|need to enable|must enable|please turn on|requires javascript|\
    without javascript|javascript is required|javascript is disabled|javascript is not available|\
    aktivieren sie|activer javascript|activez|habilita";

pub const LOADING: &str = "loading|wird geladen|chargement|cargando|carregando|загрузка|加载中|読み込み中";
