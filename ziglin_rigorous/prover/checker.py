"""Verifies the text of certificates in the process that delivers them, and each text only once."""

from __future__ import annotations

from ..certificate.document import Document, format_document, parse_document
from ..certificate.pieces import PieceMap
from ..certificate.results import check_stored_results, results_to_store
from ..certificate.schemas import check_schema
from ..certificate.verifier import Theorem, verify_document
from ..proof.shared.sharing import Share

Proof = tuple[Document, Theorem]


def verified(document: Document, map_pieces: PieceMap = map, share: Share | None = None) -> Proof:
    """Verifies the very text that goes into the file."""
    document = parse_document(format_document(document))
    return document, verify_document(document, map_pieces, share)


class Checker:
    """It remembers only what it has verified itself, and knows that again word for word."""

    def __init__(self, share: Share | None = None) -> None:
        self._share = share
        self._proofs: dict[str, Proof] = {}

    def verified(self, document: Document) -> Proof:
        text = format_document(document)
        if text not in self._proofs:
            self._proofs[text] = verified(document, map, self._share)
        return self._proofs[text]

    def completed(self, draft: Document) -> Proof:
        """With the results to store, which only the check of the draft can give. Their text is
        then compared with its enclosures, as the verifier would."""
        document, theorem = self.verified(draft)
        if (results := theorem.argument.results(theorem.evidence)) is None:
            return document, theorem
        text = format_document(document | {"results": results_to_store(results)})
        document = parse_document(text)
        check_schema(document)
        check_stored_results(document["results"], results)
        return self._proofs.setdefault(text, (document, theorem))
