//! Writes small PDFs.

/// Has the font `/F` (Courier, whose glyphs are all 0.6 em wide), and the forms `/X0`, `/X1` and so on.
#[derive(Default)]
pub struct PdfFile {
    /// The entries of the document information dictionary.
    pub info: Vec<u8>,
    pub pages: Vec<Vec<u8>>,
    pub forms: Vec<Vec<u8>>,
    /// The filters that the pages' streams are already encoded with.
    pub filters: &'static str,
}

/// Draws lines of ten-point text, twelve points apart. An empty one leaves a gap.
pub fn column(left: u32, lines: &[&str]) -> String {
    let shown: String = lines.iter().map(|line| format!("({line}) Tj T* ")).collect();
    format!("BT /F 10 Tf 12 TL {left} 700 Td {shown} ET\n")
}

impl PdfFile {
    pub fn of_pages(pages: &[String]) -> Self {
        Self { pages: pages.iter().map(|page| page.clone().into_bytes()).collect(), ..Self::default() }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let objects = self.objects();
        let (mut file, mut table) = (b"%PDF-1.4\n".to_vec(), String::new());
        for (object, number) in objects.iter().zip(1..) {
            table += &format!("{:010} 00000 n \n", file.len());
            file.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
        }
        let (size, start) = (objects.len() + 1, file.len());
        let trailer = format!("trailer << /Size {size} /Root 1 0 R /Info 3 0 R >>\nstartxref\n{start}\n%%EOF\n");
        [file, format!("xref\n0 {size}\n0000000000 65535 f \n{table}{trailer}").into_bytes()].concat()
    }

    /// The catalogue, the page tree, the information and the resources; then the forms; then each page and its content.
    fn objects(&self) -> Vec<Vec<u8>> {
        let page_number = |index| 5 + self.forms.len() + 2 * index;
        let kids: String = (0..self.pages.len()).map(|index| format!("{} 0 R ", page_number(index))).collect();
        let forms: String = (0..self.forms.len()).map(|index| format!("/X{index} {} 0 R ", 5 + index)).collect();
        let font = "<< /Type /Font /Subtype /Type1 /BaseFont /Courier /Encoding /WinAnsiEncoding >>";
        let mut objects = vec![
            b"<< /Type /Catalog /Pages 2 0 R >>".to_vec(),
            format!("<< /Type /Pages /Kids [{kids}] /Count {} /MediaBox [0 0 612 792] >>", self.pages.len()).into(),
            [b"<< ", &self.info[..], b" >>"].concat(),
            format!("<< /Font << /F {font} >> /XObject << {forms}>> >>").into(),
        ];
        objects
            .extend(self.forms.iter().map(|form| stream("/Subtype /Form /BBox [0 0 612 792] /Resources 4 0 R", form)));
        for (index, content) in self.pages.iter().enumerate() {
            let contents = page_number(index) + 1;
            objects.push(format!("<< /Type /Page /Parent 2 0 R /Resources 4 0 R /Contents {contents} 0 R >>").into());
            objects.push(stream(&format!("/Filter [{}]", self.filters), content));
        }
        objects
    }
}

fn stream(entries: &str, content: &[u8]) -> Vec<u8> {
    [format!("<< {entries} /Length {} >>\nstream\n", content.len()).as_bytes(), content, b"\nendstream"].concat()
}
